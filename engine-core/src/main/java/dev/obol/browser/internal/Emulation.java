package dev.obol.browser.internal;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.microsoft.playwright.Browser;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Checks the device, locale and place that a session asks for, and sets them on its context. */
final class Emulation {
  private static final List<String> PERMISSIONS =
      List.of(
          "clipboard-read", "clipboard-write", "geolocation", "notifications", "storage-access");
  private static final int DEVICES_SUGGESTED = 5;

  private Emulation() {}

  static void apply(SessionOptions options, Browser.NewContextOptions context, Driver driver) {
    options.device().ifPresent(name -> emulate(device(name, driver), context));
    options.viewport().ifPresent(size -> context.setViewportSize(size.width(), size.height()));
    options.userAgent().map(Emulation::checkedUserAgent).ifPresent(context::setUserAgent);
    options.locale().map(Emulation::languageTag).ifPresent(context::setLocale);
    options.timezone().map(Emulation::zoneName).ifPresent(context::setTimezoneId);
    options.location().ifPresent(at -> context.setGeolocation(at.latitude(), at.longitude()));
    List<String> granted =
        Stream.concat(
                options.permissions().stream().map(Emulation::permission),
                options.location().map(at -> "geolocation").stream())
            .distinct()
            .toList();
    if (!granted.isEmpty()) {
      context.setPermissions(granted);
    }
  }

  private static JsonObject device(String name, Driver driver) {
    List<String> known = new ArrayList<>();
    for (JsonElement entry : driver.devices()) {
      JsonObject device = entry.getAsJsonObject();
      if (Spelling.fold(device.get("name").getAsString()).equals(Spelling.fold(name))) {
        return device.getAsJsonObject("descriptor");
      }
      known.add(device.get("name").getAsString());
    }
    // Playwright lists each family from its oldest to its newest.
    List<String> family =
        known.stream()
            .filter(
                one ->
                    Spelling.fold(one).contains(Spelling.fold(name)) && !one.endsWith("landscape"))
            .toList();
    String likely =
        family.isEmpty()
            ? Spelling.nearest(name, known).orElse("iPhone 15")
            : String.join(
                " or ",
                family.subList(Math.max(0, family.size() - DEVICES_SUGGESTED), family.size()));
    throw ObolException.invalid(
        "There is no device named " + Spelling.shorten(name, 60) + ".",
        "Did you mean " + likely + "?");
  }

  private static void emulate(JsonObject device, Browser.NewContextOptions context) {
    JsonObject viewport = device.getAsJsonObject("viewport");
    context
        .setViewportSize(viewport.get("width").getAsInt(), viewport.get("height").getAsInt())
        .setUserAgent(device.get("userAgent").getAsString())
        .setDeviceScaleFactor(device.get("deviceScaleFactor").getAsDouble())
        .setIsMobile(device.get("isMobile").getAsBoolean())
        .setHasTouch(device.get("hasTouch").getAsBoolean());
  }

  /** Those that reach the machine's devices, such as its camera, are not offered. */
  private static String permission(String name) {
    return PERMISSIONS.stream()
        .filter(known -> Spelling.fold(known).equals(Spelling.fold(name)))
        .findFirst()
        .orElseThrow(
            () ->
                ObolException.invalid(
                    "The permission " + Spelling.shorten(name, 60) + " cannot be granted.",
                    "Choose from " + PERMISSIONS + "."));
  }

  private static String checkedUserAgent(String text) {
    if (!text.matches("[ -~]{1,1000}")) {
      throw ObolException.invalid(
          "The user agent is not one line of ASCII.", "Give up to 1,000 printable characters.");
    }
    return text;
  }

  private static String languageTag(String text) {
    Locale locale = Locale.forLanguageTag(text.strip().replace('_', '-').split("\\.", -1)[0]);
    if (locale.getLanguage().length() < 2 || locale.getLanguage().length() > 3) {
      throw ObolException.invalid(
          "\"" + Spelling.shorten(text, 60) + "\" is not a locale.", "Write it like de-DE.");
    }
    return locale.toLanguageTag();
  }

  private static String zoneName(String text) {
    return ZoneId.getAvailableZoneIds().stream()
        .filter(zone -> Spelling.fold(zone).equals(Spelling.fold(text)))
        .findFirst()
        .orElseThrow(
            () ->
                ObolException.invalid(
                    "\"" + Spelling.shorten(text, 60) + "\" is not a time zone.",
                    "Did you mean "
                        + Spelling.nearest(text, ZoneId.getAvailableZoneIds()).orElse("UTC")
                        + "?"));
  }
}
