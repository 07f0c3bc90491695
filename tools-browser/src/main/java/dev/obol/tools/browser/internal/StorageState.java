package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserLogins;
import dev.obol.browser.SavedLogin;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Binder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A login in the form that Playwright saves: cookies, and the local storage of several origins. */
record StorageState(List<SavedLogin.Cookie> cookies, List<Origin> origins) {
  /** Playwright also notes the partition of a cookie, which a session does not need. */
  private static final List<String> COOKIE_FIELDS =
      List.of("name", "value", "domain", "path", "expires", "httpOnly", "secure", "sameSite");

  record Origin(
      String origin, @Arg(byDefault = "[]", aliases = "localStorage") List<Item> localStorage) {}

  record Item(String name, String value) {}

  static boolean isOne(JsonNode json) {
    return json.has("origins");
  }

  static StorageState parse(JsonNode json) {
    JsonNode known = json.deepCopy();
    known
        .path("cookies")
        .valueStream()
        .filter(JsonNode::isObject)
        .forEach(cookie -> cookie.asObject().retain(COOKIE_FIELDS));
    for (JsonNode origin : known.path("origins")) {
      if (!origin.path("indexedDB").isEmpty()) {
        throw new ObolException(
            ErrorCode.UNSUPPORTED,
            "The storage state holds IndexedDB data, which cannot be restored.",
            "Save it without indexedDB, or log in again.");
      }
      if (origin.isObject()) {
        origin.asObject().remove("indexedDB");
      }
    }
    return Binder.bind(known, StorageState.class);
  }

  void restoreInto(BrowserLogins logins) {
    logins.addCookies(cookies);
    for (Origin one : origins) {
      Map<String, String> items = new LinkedHashMap<>();
      one.localStorage().forEach(item -> items.put(item.name(), item.value()));
      logins.restore(new SavedLogin(SavedLogin.VERSION, one.origin(), List.of(), items, 0, null));
    }
  }

  int storageKeys() {
    return origins.stream().mapToInt(one -> one.localStorage().size()).sum();
  }
}
