package dev.obol.backend.s3.internal;

import dev.obol.tool.Arg;
import org.jspecify.annotations.Nullable;

/**
 * Where a bucket is and how to log in, as its service and its sink are told.
 *
 * @param bucket a name, or {@code s3://name/prefix}
 */
record BucketParameters(
    @Arg(aliases = "url") String bucket,
    @Nullable String region,
    @Nullable String endpoint,
    @Nullable String prefix,
    @Nullable Boolean pathStyle,
    @Nullable String accessKey,
    @Nullable String secretKey,
    @Nullable String sessionToken) {}
