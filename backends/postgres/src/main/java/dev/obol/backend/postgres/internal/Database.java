package dev.obol.backend.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Spelling;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.settings.Setting;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** One database, reached under the network policy. */
final class Database {
  private static final Setting<Optional<String>> URL = Setting.text("OBOL_POSTGRES_URL");
  private static final int USUAL_PORT = 5432;
  private static final Pattern NAMES_PORT = Pattern.compile("http://[^/?#]*:\\d+(?:[/?#]|$)");
  private static final String CANNOT_CONNECT = "08001";

  /** The driver has options that load classes and write files, so only these are passed on. */
  private static final Map<String, String> OPTIONS =
      Map.of(
          "user",
          "user",
          "password",
          "password",
          "sslmode",
          "sslmode",
          "channel_binding",
          "channelBinding",
          "application_name",
          "ApplicationName");

  private final NetworkPolicy policy;
  private final HttpUrl url;
  private final int port;
  private final Trust trust;
  private final Properties properties = new Properties();

  /** {@code given} is null for the operator's database; {@code route} tells who chose any other. */
  Database(Engine engine, @Nullable String given, Function<String, FetchRequest.Builder> route) {
    Optional<String> operators =
        engine.settings().get(URL).or(() -> engine.settings().variable("DATABASE_URL"));
    String text =
        Optional.ofNullable(given)
            .or(() -> operators)
            .orElseThrow(
                () ->
                    ObolException.invalid(
                        "No PostgreSQL database is named.", "Set OBOL_POSTGRES_URL, or give url."));
    String asHttp = text.strip().replaceFirst("(?i)^(jdbc:)?postgres(ql)?://", "http://");
    HttpUrl parsed = asHttp.equals(text.strip()) ? null : HttpUrl.parse(asHttp);
    if (parsed == null) {
      throw ObolException.invalid(
          "The database's URL is not valid.",
          "Write it like postgres://user:password@host:5432/database.");
    }
    this.policy = engine.get(NetworkPolicy.PART);
    this.url = parsed;
    this.port = NAMES_PORT.matcher(asHttp).lookingAt() ? parsed.port() : USUAL_PORT;
    this.trust =
        operators.equals(Optional.of(text)) ? Trust.OPERATOR : route.apply(asHttp).build().trust();
    // An empty password keeps the driver from trying the one in the operator's ~/.pgpass.
    if (trust != Trust.OPERATOR || !parsed.password().isEmpty()) {
      properties.setProperty("password", parsed.password());
    }
    if (!parsed.username().isEmpty()) {
      properties.setProperty("user", parsed.username());
    }
    Map.of(
            "ApplicationName",
            "Obol",
            "loginTimeout",
            "20",
            "socketTimeout",
            "30",
            "socketFactory",
            PinnedSockets.class.getName())
        .forEach(properties::setProperty);
    for (String name : parsed.queryParameterNames()) {
      String option =
          trust == Trust.OPERATOR ? OPTIONS.getOrDefault(name, name) : OPTIONS.get(name);
      if (option == null) {
        throw ObolException.invalid(
            "The option "
                + Spelling.shorten(name, 40)
                + " may not be set in a pipeline's database URL.",
            "Put the URL in OBOL_POSTGRES_URL.");
      }
      properties.setProperty(option, requireNonNullElse(parsed.queryParameter(name), ""));
    }
  }

  Connection connect() throws SQLException {
    String host = url.host().contains(":") ? "[" + url.host() + "]" : url.host();
    String target =
        "jdbc:postgresql://"
            + host
            + ":"
            + port
            + "/"
            + URLEncoder.encode(url.pathSegments().get(0), UTF_8);
    SQLException failure = new SQLException("The host has no address.", CANNOT_CONNECT);
    try {
      for (InetAddress address : policy.resolve(url.host(), trust)) {
        properties.setProperty("socketFactoryArg", address.getHostAddress());
        try {
          return requireNonNull(new Driver().connect(target, properties));
        } catch (SQLException e) {
          if (!CANNOT_CONNECT.equals(e.getSQLState())) {
            throw e;
          }
          failure = e;
        }
      }
    } catch (UnknownHostException e) {
      throw new SQLException("The host name does not resolve.", CANNOT_CONNECT, e);
    }
    throw failure;
  }

  /** Returns where it is, without the login. */
  @Override
  public String toString() {
    return url.host() + ":" + port + url.encodedPath();
  }
}
