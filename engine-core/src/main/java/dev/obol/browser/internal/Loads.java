package dev.obol.browser.internal;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.Request;
import com.microsoft.playwright.Response;
import com.microsoft.playwright.options.LoadState;
import com.microsoft.playwright.options.WaitUntilState;
import dev.obol.browser.PageInfo;
import dev.obol.browser.Readiness;
import dev.obol.browser.internal.relay.Authority;
import dev.obol.browser.internal.relay.Relay;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.NetworkFailures;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Sends a tab to a URL or through its history, and explains a load that fails. */
public final class Loads {
  private static final int STABLE_MILLIS = 500;
  private static final Duration FOR_AFTERMATH = Duration.ofSeconds(3);

  private final Session session;

  public Loads(Session session) {
    this.session = session;
  }

  /** Returns the URL in full, or throws if no session may be sent there. */
  public static String checked(String url, NetworkPolicy policy, Trust trust) {
    String text = url.strip();
    if (trust != Trust.REMOTE && (text.equals("about:blank") || text.startsWith("data:"))) {
      return text;
    }
    HttpUrl parsed = Urls.parse(text);
    policy.checkHost(parsed.host(), trust);
    return parsed.toString();
  }

  public PageInfo navigate(String url, Readiness readiness) {
    String target = checked(url, session.engine.get(NetworkPolicy.PART), session.trust);
    return load(
        target,
        readiness,
        page -> {
          session.provenance.name(target);
          page.navigate(target, new Page.NavigateOptions().setWaitUntil(WaitUntilState.COMMIT));
        });
  }

  /** Goes back for -1 and forward for 1, and reloads for 0. */
  public PageInfo go(int step) {
    WaitUntilState commit = WaitUntilState.COMMIT;
    return load(
        "the page",
        Readiness.SETTLED,
        page -> {
          String from = page.url();
          Response response =
              step == 0
                  ? page.reload(new Page.ReloadOptions().setWaitUntil(commit))
                  : step < 0
                      ? page.goBack(new Page.GoBackOptions().setWaitUntil(commit))
                      : page.goForward(new Page.GoForwardOptions().setWaitUntil(commit));
          if (step != 0 && response == null && page.url().equals(from)) {
            session.happenings.notice("There is no other page in that direction of the history.");
          }
        });
  }

  public void await(Readiness readiness) {
    session.run(
        tab -> {
          try {
            await(tab, readiness, new Settling(session, tab));
          } catch (RuntimeException e) {
            throw Failures.isTimeout(e) ? late(tab.url(), readiness) : e;
          }
        });
  }

  /** Waits a few seconds at most for the page to stay unchanged for {@code millis}. */
  public void awaitStillness(int millis) {
    session.run(tab -> new Settling(session, tab).untilStill(millis));
  }

  private PageInfo load(String target, Readiness readiness, Consumer<Page> start) {
    return session.call(
        current -> {
          // A page that is looping would hold up the next one, which may share its process.
          Tab tab = current.documents == 0 ? current : session.tabs.rescued(current);
          Settling settling = new Settling(session, tab);
          tab.seen = null;
          try {
            Request before = tab.request;
            boolean arrived = begin(tab, target, start);
            if (arrived) {
              await(tab, readiness, settling);
              throwIfFailed(tab);
            }
            Tab shown = session.tabs.ready();
            if (shown.response != null
                && shown.response.status() == 401
                && shown.response.headers().containsKey("www-authenticate")) {
              session.happenings.notice(
                  "The site asks for an HTTP login. Give it in the URL: https://user:password@host/.");
            }
            String title = shown.page.title();
            return arrived
                ? shown.info(title)
                : new PageInfo(title, shown.url(), statusSince(before, tab));
          } catch (RuntimeException e) {
            throw Failures.isTimeout(e) ? late(target, readiness) : e;
          }
        });
  }

  /** The status of a load that brought no page. A download has none. */
  private static @Nullable Integer statusSince(@Nullable Request before, Tab tab) {
    Response response =
        tab.request == null || tab.request.equals(before) ? null : tab.request.existingResponse();
    int status = response == null ? 0 : response.status();
    return status >= 400 || hasNoContent(status) ? status : null;
  }

  /** Returns whether a status tells the browser to stay on the page that it shows. */
  public static boolean hasNoContent(@Nullable Integer status) {
    return status != null && (status == 204 || status == 205);
  }

  /** Returns whether the tab has got a new page, as it does not from a download or a 204. */
  private boolean begin(Tab tab, String target, Consumer<Page> start) {
    Request before = tab.request;
    int documents = tab.documents;
    int downloads = session.happenings.downloadsSeen();
    session.provenance.expectCaller(tab);
    try {
      start.accept(tab.page);
      return true;
    } catch (PlaywrightException e) {
      String reason = Failures.reason(e);
      if (reason.contains("Download is starting")) {
        session.driver.await(FOR_AFTERMATH, () -> session.happenings.downloadsSeen() > downloads);
        return false;
      }
      if (reason.contains("interrupted by another navigation")) {
        return true;
      }
      if (tab.page.isClosed() || tab.crashed) {
        throw e;
      }
      Request request = tab.request == null || tab.request.equals(before) ? null : tab.request;
      Response response = request == null ? null : request.existingResponse();
      if (reason.contains("ERR_ABORTED") && response != null) {
        session.happenings.notice("The site answered " + response.status() + " with no page.");
        return false;
      }
      // The browser's error page comes a moment later, and would interrupt the next load.
      session.driver.await(FOR_AFTERMATH, () -> tab.documents > documents);
      if (response != null && response.status() >= 400) {
        return false;
      }
      throw explain(request == null ? target : request.url(), reason);
    } finally {
      session.provenance.expectCaller(null);
    }
  }

  private void await(Tab tab, Readiness readiness, Settling settling) {
    Duration untilOverdue = session.driver.remaining().plusSeconds(1);
    session.driver.await(untilOverdue, () -> !tab.loading);
    boolean needsLoad = readiness != Readiness.SETTLED && readiness != Readiness.DOM_CONTENT_LOADED;
    if (readiness == Readiness.SETTLED) {
      settling.placeAgent();
    }
    settling.reaches(needsLoad ? LoadState.LOAD : LoadState.DOMCONTENTLOADED, untilOverdue);
    switch (readiness) {
      case SETTLED -> settling.afterLoad();
      case STABLE, NETWORK_IDLE -> {
        boolean calm = false;
        while (!calm) {
          calm = staysCalm(tab, readiness == Readiness.NETWORK_IDLE);
        }
      }
      case DOM_CONTENT_LOADED, LOAD -> {}
    }
  }

  private boolean staysCalm(Tab tab, boolean networkToo) {
    Traffic traffic = session.traffic;
    if (networkToo && !session.driver.await(Duration.ofSeconds(1), traffic::isIdle)) {
      return false;
    }
    long activity = traffic.anyActivity();
    var options = Json.object().put("calm", STABLE_MILLIS).put("limit", 2 * STABLE_MILLIS);
    return session.refs.ask(tab.page.mainFrame(), "quiet", options).value().path("calm").asBoolean()
        && (!networkToo || activity == traffic.anyActivity());
  }

  /** Returns why the tab's latest document did not arrive, or not whole. */
  Optional<ObolException> failureOf(Tab tab) {
    Request request = tab.request;
    String failure = request == null ? null : request.failure();
    if (request == null || failure == null || failure.matches("(?i).*(ABORTED|cancel).*")) {
      return Optional.empty();
    }
    Response response = request.existingResponse();
    return response != null && response.status() >= 400
        ? Optional.empty()
        : Optional.of(explain(request.url(), failure));
  }

  private void throwIfFailed(Tab tab) {
    Optional<ObolException> failure = failureOf(tab);
    if (failure.isPresent() && tab.url().startsWith("http")) {
      throw failure.get();
    }
  }

  private ObolException explain(String url, String browserSaid) {
    Relay relay = session.relay;
    Optional<ProxyEndpoint> proxy = proxyFor(url);
    return Authority.of(url)
        .flatMap(site -> relay == null ? Optional.empty() : relay.failure(site))
        .map(failure -> NetworkFailures.explain(failure, url, proxy.orElse(null)))
        .orElseGet(() -> behind(proxy, Failures.notLoaded(url, browserSaid)));
  }

  private ObolException late(String url, Readiness readiness) {
    boolean strict = readiness != Readiness.SETTLED && readiness != Readiness.DOM_CONTENT_LOADED;
    return behind(
        proxyFor(url),
        new ObolException(
            ErrorCode.TIMEOUT,
            Urls.forMessage(url) + " was not ready in the time allowed.",
            strict
                ? "The page may never be still. Wait for a selector or text instead."
                : "Raise timeout_secs, or see what has loaded with browser_snapshot."));
  }

  private Optional<ProxyEndpoint> proxyFor(String url) {
    return Optional.ofNullable(session.relay)
        .flatMap(Relay::upstream)
        .flatMap(way -> Authority.of(url).flatMap(site -> way.proxyFor(site.host())));
  }

  private static ObolException behind(Optional<ProxyEndpoint> proxy, ObolException failure) {
    return proxy.map(used -> failure.with("proxy", used.toString())).orElse(failure);
  }
}
