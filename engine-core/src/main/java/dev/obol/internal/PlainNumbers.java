package dev.obol.internal;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ValueNode;

/** Makes trees in which 0.00000001 is written so, and not as Java's 1E-8. */
public final class PlainNumbers extends JsonNodeFactory {
  public static final JsonNodeFactory NODES = new PlainNumbers();

  private static final long serialVersionUID = 1;

  /** Beyond this many decimal places, a number was surely written with an exponent. */
  private static final int MAX_SCALE = 40;

  private PlainNumbers() {}

  @Override
  public ValueNode numberNode(@Nullable BigDecimal number) {
    boolean getsExponent =
        number != null && number.scale() <= MAX_SCALE && number.scale() - number.precision() > 5;
    return super.numberNode(number != null && getsExponent ? new Plain(number) : number);
  }

  /** Jackson writes a decimal, in JSON and as text, with its {@code toString}. */
  private static final class Plain extends BigDecimal {
    private static final long serialVersionUID = 1;

    Plain(BigDecimal number) {
      super(number.unscaledValue(), number.scale());
    }

    @Override
    public String toString() {
      return toPlainString();
    }
  }
}
