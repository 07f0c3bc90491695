package dev.obol.browser;

import dev.obol.error.ObolException;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a session presents itself and reaches the web. Immutable. */
public final class SessionOptions {
  private static final SessionOptions DEFAULTS = builder().build();

  private final @Nullable ProxyEndpoint proxy;
  private final Trust trust;
  private final @Nullable String device;
  private final @Nullable Viewport viewport;
  private final @Nullable String userAgent;
  private final @Nullable String locale;
  private final @Nullable String timezone;
  private final @Nullable Location location;
  private final Set<ResourceType> blocked;
  private final Set<String> permissions;
  private final @Nullable String initScript;
  private final @Nullable StealthLevel stealth;
  private final @Nullable WebRtcPolicy webRtc;
  private final @Nullable CdpFixMode cdpFixMode;

  /** The size of a page's window, in CSS pixels from 1 to 10,000. */
  public record Viewport(int width, int height) {
    private static final int LONGEST_SIDE = 10_000;

    /** Checks the size. */
    public Viewport {
      if (Math.min(width, height) < 1 || Math.max(width, height) > LONGEST_SIDE) {
        throw ObolException.invalid(
            "A viewport cannot be " + width + " by " + height + " pixels.",
            "Give each side from 1 to " + LONGEST_SIDE + ".");
      }
    }
  }

  /** What the Geolocation API reports, in degrees. */
  public record Location(double latitude, double longitude) {
    /** Checks the degrees. */
    public Location {
      if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
        throw ObolException.invalid(
            "There is no place at latitude " + latitude + ", longitude " + longitude + ".",
            "Latitude runs from -90 to 90, and longitude from -180 to 180.");
      }
    }
  }

  private SessionOptions(Builder builder) {
    this.proxy = builder.proxy;
    this.trust = builder.trust;
    this.device = builder.device;
    this.viewport = builder.viewport;
    this.userAgent = builder.userAgent;
    this.locale = builder.locale;
    this.timezone = builder.timezone;
    this.location = builder.location;
    this.blocked = builder.blocked;
    this.permissions = builder.permissions;
    this.initScript = builder.initScript;
    this.stealth = builder.stealth;
    this.webRtc = builder.webRtc;
    this.cdpFixMode = builder.cdpFixMode;
  }

  public static SessionOptions defaults() {
    return DEFAULTS;
  }

  public static Builder builder() {
    return new Builder();
  }

  public Optional<ProxyEndpoint> proxy() {
    return Optional.ofNullable(proxy);
  }

  public Trust trust() {
    return trust;
  }

  public Optional<String> device() {
    return Optional.ofNullable(device);
  }

  public Optional<Viewport> viewport() {
    return Optional.ofNullable(viewport);
  }

  public Optional<String> userAgent() {
    return Optional.ofNullable(userAgent);
  }

  public Optional<String> locale() {
    return Optional.ofNullable(locale);
  }

  public Optional<String> timezone() {
    return Optional.ofNullable(timezone);
  }

  public Optional<Location> location() {
    return Optional.ofNullable(location);
  }

  public Set<ResourceType> blocked() {
    return blocked;
  }

  public Set<String> permissions() {
    return permissions;
  }

  public Optional<String> initScript() {
    return Optional.ofNullable(initScript);
  }

  public Optional<StealthLevel> stealth() {
    return Optional.ofNullable(stealth);
  }

  public Optional<WebRtcPolicy> webRtc() {
    return Optional.ofNullable(webRtc);
  }

  public Optional<CdpFixMode> cdpFixMode() {
    return Optional.ofNullable(cdpFixMode);
  }

  /** Collects options. Null stands for the default. */
  public static final class Builder {
    private @Nullable ProxyEndpoint proxy;
    private Trust trust = Trust.CALLER;
    private @Nullable String device;
    private @Nullable Viewport viewport;
    private @Nullable String userAgent;
    private @Nullable String locale;
    private @Nullable String timezone;
    private @Nullable Location location;
    private Set<ResourceType> blocked = Set.of();
    private Set<String> permissions = Set.of();
    private @Nullable String initScript;
    private @Nullable StealthLevel stealth;
    private @Nullable WebRtcPolicy webRtc;
    private @Nullable CdpFixMode cdpFixMode;

    private Builder() {}

    /** Sends every request through the proxy, those to loopback too. */
    public Builder proxy(@Nullable ProxyEndpoint proxy) {
      this.proxy = proxy;
      return this;
    }

    /** Says who chooses the URLs that the session is sent to. The default is the caller. */
    public Builder trust(Trust trust) {
      this.trust = trust;
      return this;
    }

    /** Emulates one of Playwright's devices, such as {@code iPhone 15}. */
    public Builder device(@Nullable String device) {
      this.device = device;
      return this;
    }

    public Builder viewport(@Nullable Viewport viewport) {
      this.viewport = viewport;
      return this;
    }

    public Builder userAgent(@Nullable String userAgent) {
      this.userAgent = userAgent;
      return this;
    }

    /** Sets the language and formats by a tag such as {@code de-DE}. */
    public Builder locale(@Nullable String locale) {
      this.locale = locale;
      return this;
    }

    /** Sets the time zone by a name such as {@code Europe/Berlin}. */
    public Builder timezone(@Nullable String timezone) {
      this.timezone = timezone;
      return this;
    }

    /** Sets the location, and lets pages read it. */
    public Builder location(@Nullable Location location) {
      this.location = location;
      return this;
    }

    /** Keeps these kinds of resource from being requested. */
    public Builder block(Set<ResourceType> types) {
      this.blocked = Set.copyOf(types);
      return this;
    }

    /**
     * Grants permissions to every page, such as {@code notifications} or {@code clipboard-read}.
     */
    public Builder permissions(Set<String> names) {
      this.permissions = Set.copyOf(names);
      return this;
    }

    /** Sets JavaScript that runs in every document before the page's own. */
    public Builder initScript(@Nullable String initScript) {
      this.initScript = initScript;
      return this;
    }

    public Builder stealth(@Nullable StealthLevel stealth) {
      this.stealth = stealth;
      return this;
    }

    public Builder webRtc(@Nullable WebRtcPolicy webRtc) {
      this.webRtc = webRtc;
      return this;
    }

    public Builder cdpFixMode(@Nullable CdpFixMode cdpFixMode) {
      this.cdpFixMode = cdpFixMode;
      return this;
    }

    public SessionOptions build() {
      return new SessionOptions(this);
    }
  }
}
