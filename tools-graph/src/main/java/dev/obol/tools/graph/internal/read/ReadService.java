package dev.obol.tools.graph.internal.read;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.page.PageReader;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.pipeline.internal.Addresses;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** The pipeline service {@code read}: a record for each page, with its content and notes. */
final class ReadService {
  private ReadService() {}

  static ServiceOutput run(Engine engine, ReadArgs args, ServiceCall call) {
    if (args.urls() != null) {
      // A little early, so that the pages already read are not lost to the node's own time limit.
      return several(
          new Readings(engine, args, call)
              .all(args.urls(), call.timeout().multipliedBy(9).dividedBy(10)));
    }
    if (args.url() == null && Addresses.isLink(call.input().path(0))) {
      throw ObolException.invalid(
          "A list of links flows into the node, and not of pages.",
          "To read each, add for_each with the name of the node before it.");
    }
    List<PageLoader.Loaded> pages =
        InputPages.of(engine, call, args.url(), args.render(), args.maxAgeSecs(), args.policy());
    List<Reading> readings =
        pages.stream()
            .<Reading>map(
                page -> new Reading.Done(page, PageReader.read(page.response(), args.options())))
            .toList();
    return InputPages.cameAsList(call, pages)
        ? several(readings)
        : new ServiceOutput(asRecord(readings.get(0)), readings.get(0).notes());
  }

  private static ServiceOutput several(List<Reading> all) {
    long failed = all.stream().filter(Reading.Failed.class::isInstance).count();
    return ServiceOutput.of(
        all.stream().map(ReadService::asRecord).toList(),
        Json.object().put("pages", all.size() - failed).put("failed", failed));
  }

  private static ObjectNode asRecord(Reading reading) {
    return reading instanceof Reading.Done done
        ? done.notes().put("content", done.page().content())
        : reading.notes();
  }
}
