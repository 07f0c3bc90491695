package dev.obol.browser.internal;

import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Request;
import com.microsoft.playwright.Response;
import dev.obol.browser.PageInfo;
import org.jspecify.annotations.Nullable;

/** One page of a session, and where its loading stands. */
final class Tab {
  final int id;
  final Page page;

  /** The tab that was current when this one opened. */
  final @Nullable Tab opener;

  /** Made while the page is healthy, since one that is stuck in a script accepts none. */
  @Nullable CDPSession devTools;

  boolean prepared;
  boolean crashed;

  /** Whether its pixel density or mobile layout differs from the session's. */
  boolean hasOwnMetrics;

  /** Whether it listens for the requests that get added headers. */
  boolean addsHeaders;

  /** Where the last human-like gesture left the pointer. */
  double pointerX;

  double pointerY;

  /** The latest request for a document. */
  @Nullable Request request;

  /** Whether that request has neither replaced the document nor failed. */
  boolean loading;

  /** Whether the caller asked for that request, and the page did not. */
  boolean byCaller;

  @Nullable Response response;

  /** Counts the documents that the tab has shown. */
  int documents;

  /** How often this document had to be stopped in a script. */
  int stalls;

  /** The last whole snapshot, with which the next is compared. */
  @Nullable Snapshot seen;

  /** The {@link #position} of that snapshot. */
  String seenAt = "";

  Tab(int id, Page page, @Nullable Tab opener) {
    this.id = id;
    this.page = page;
    this.opener = opener;
  }

  boolean showsErrorPage() {
    return page.url().startsWith("chrome-error:");
  }

  /** Returns the URL with any login that the caller wrote into it. */
  String fullUrl() {
    return showsErrorPage() && request != null ? request.url() : page.url();
  }

  String url() {
    return withoutLogin(fullUrl());
  }

  static String withoutLogin(String url) {
    return url.replaceFirst("^(https?://)[^/?#]*@", "$1");
  }

  String position() {
    return id + " " + documents + " " + url();
  }

  PageInfo info(String title) {
    return new PageInfo(title, url(), response == null ? null : response.status());
  }
}
