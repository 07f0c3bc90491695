package dev.obol.pipeline;

import dev.obol.fetch.FetchInterceptor;
import java.util.function.Function;

/**
 * A step that any node can add to each attempt of its requests, such as signing. The node asks for
 * it with a table of this name: {@code [nodes.signing]} or {@code [nodes.params.signing]}.
 *
 * @param factory makes the step for one run of a node, from its table with the secrets expanded
 */
public record RequestStep<P extends Record>(
    String name, Class<P> parameterType, Function<P, FetchInterceptor> factory) {}
