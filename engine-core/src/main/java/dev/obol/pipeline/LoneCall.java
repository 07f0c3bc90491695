package dev.obol.pipeline;

import dev.obol.tool.Progress;
import java.time.Duration;
import tools.jackson.databind.JsonNode;

/** A call outside any pipeline. */
record LoneCall(JsonNode input, Duration timeout, Progress progress, String idempotencyKey)
    implements ServiceCall {}
