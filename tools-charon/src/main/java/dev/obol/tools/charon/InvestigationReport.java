package dev.obol.tools.charon;

import dev.obol.block.Detection;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.net.TlsProfile;
import dev.obol.tool.Arg;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a HAR shows about blocking. It holds no header value, cookie, query string or body.
 *
 * @param version the format's version, which is 1
 * @param blockedRequests those answered with a block page, 403 or 429
 * @param failedRequests those with no response: status 0 or none
 * @param aggregate the product behind most blocks, or else behind most responses, and the hardest
 *     block
 * @param blockHistogram blocks by kind: captcha, challenge, denial, forbidden (a bare 403),
 *     rate_limit
 * @param hosts the 20 with the most blocks, then the most requests
 * @param suspiciousRequests the first 10 that were blocked
 * @param onset how the most blocked host behaved before it blocked, if it did
 * @param workingProfile the browser, if any, whose User-Agent that host served
 */
public record InvestigationReport(
    @Arg(byDefault = "1") int version,
    @Arg(min = 0) int totalRequests,
    @Arg(min = 0) int blockedRequests,
    @Arg(byDefault = "0") int failedRequests,
    @Arg(byDefault = "0") double blockedRatio,
    Detection aggregate,
    @Arg(byDefault = "{}") Map<String, Integer> statusHistogram,
    @Arg(byDefault = "{}") Map<String, Integer> providerHistogram,
    @Arg(byDefault = "{}") Map<String, Integer> blockHistogram,
    @Arg(byDefault = "[]") List<Host> hosts,
    @Arg(byDefault = "[]") List<Suspect> suspiciousRequests,
    @Nullable Onset onset,
    @Nullable TlsProfile workingProfile) {

  /** The newest format that this release reads, and the one it writes. */
  static final int VERSION = 1;

  /** One host's share of the traffic. */
  public record Host(String host, int totalRequests, int blockedRequests) {}

  /**
   * A blocked request. Its URL has no query, and parts of its path that look like tokens are
   * masked.
   */
  public record Suspect(String url, int status, String provider, List<String> evidence) {}

  /**
   * The run-up to a host's first block.
   *
   * @param served how many requests it had answered
   * @param seconds how long those took, or 0 if the HAR does not say
   * @param retryAfterSecs the longest wait that it asked for, or 0
   */
  public record Onset(int served, double seconds, long retryAfterSecs) {}

  /** Checks the version and the counts, and works out the ratio from them. */
  public InvestigationReport {
    if (version > VERSION) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "The report is from a newer Obol, in format " + version + ".",
          "Upgrade Obol, or investigate the HAR again.");
    }
    if (blockedRequests > totalRequests) {
      throw ObolException.invalid(
          "The report has more blocked requests than requests.", "Correct the counts.");
    }
    blockedRatio = totalRequests == 0 ? 0 : Math.round(1e6 * blockedRequests / totalRequests) / 1e6;
  }
}
