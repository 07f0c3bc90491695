package dev.obol.tools.charon;

import dev.obol.engine.Engine;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.ToolProvider;
import dev.obol.tools.charon.CharonArgs.AnalyzeArgs;
import dev.obol.tools.charon.CharonArgs.BuildArgs;
import dev.obol.tools.charon.CharonArgs.HarSource;
import dev.obol.tools.charon.CharonArgs.InferArgs;
import dev.obol.tools.charon.CharonArgs.InvestigateArgs;
import dev.obol.tools.charon.CharonArgs.MapArgs;
import dev.obol.tools.charon.CharonArgs.TransactionArgs;
import java.util.List;

/** The {@code graph_charon_} tools. */
public final class CharonTools implements ToolProvider {
  private final Engine engine;

  public CharonTools(Engine engine) {
    this.engine = engine;
  }

  @Override
  public String group() {
    return "charon";
  }

  @Override
  public List<Tool<?>> tools() {
    return List.of(
        tool("analyze_and_plan", AnalyzeArgs.class)
            .description(
                "Diagnose blocking from a HAR (inline or a workspace file), or with no arguments after browser_navigate. Pass the result's policy to graph_read, graph_crawl or a pipeline.")
            .turns(HarSource::turns)
            .handler((args, call) -> CharonCalls.analyze(engine, args, call)),
        tool("classify_transaction", TransactionArgs.class)
            .description("Name the anti-bot vendor behind one response.")
            .handler((args, call) -> CharonCalls.classify(args)),
        tool("investigate_har", InvestigateArgs.class)
            .description("Report the blocks in a HAR.")
            .turns(HarSource::turns)
            .handler((args, call) -> CharonCalls.investigate(engine, args, call)),
        tool("infer_requirements", InferArgs.class)
            .description("Judge a HAR report; list what the site needs.")
            .handler((args, call) -> CharonCalls.infer(args)),
        tool("build_runtime_policy", BuildArgs.class)
            .description("Plan a policy from a report and its requirements.")
            .handler((args, call) -> CharonCalls.build(args)),
        tool("map_runtime_policy", MapArgs.class)
            .description("Turn a policy into an acquisition mode and hints.")
            .handler((args, call) -> CharonCalls.map(args)));
  }

  private static <A extends Record> Tool.Builder<A> tool(String name, Class<A> arguments) {
    return Tool.named("graph_charon_" + name, arguments)
        .alias("charon_" + name)
        .traits(Trait.READ_ONLY, Trait.IDEMPOTENT);
  }
}
