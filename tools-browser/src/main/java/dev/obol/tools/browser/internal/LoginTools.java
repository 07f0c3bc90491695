package dev.obol.tools.browser.internal;

import dev.obol.browser.HumanInput;
import dev.obol.browser.SavedLogin;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.TextFiles;
import dev.obol.settings.Setting;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The tools that save a login and bring it back. */
public final class LoginTools {
  private static final Setting<Optional<String>> PASSPHRASE = Setting.text("OBOL_LOGIN_PASSPHRASE");

  private static final int MAX_FILE_BYTES = 32 << 20;

  private final Engine engine;
  private final Sessions sessions;

  record Save(
      @Arg("Keep it under this name") @Nullable String name,
      @Nullable String filePath,
      @Arg(min = 0) @Nullable Long ttlSecs,
      @Arg(byDefault = "false") boolean includeSnapshot,
      @Nullable String sessionId)
      implements InSession {}

  record Restore(
      @Nullable String name,
      @Nullable String filePath,
      @Nullable ObjectNode snapshot,
      @Arg(byDefault = "true") boolean useSaved,
      @Arg(byDefault = "true") boolean navigateToOrigin,
      @Nullable String sessionId)
      implements InSession {
    Restore {
      if (Stream.of(name, filePath, snapshot).filter(Objects::nonNull).count() > 1) {
        throw new IllegalArgumentException("Give only one of name, file_path and snapshot.");
      }
    }
  }

  enum Mode {
    CAPTURE,
    RESUME
  }

  record Auth(
      Mode mode,
      @Nullable String name,
      @Nullable String filePath,
      @Arg(min = 0) @Nullable Long ttlSecs,
      @Arg(byDefault = "true") boolean navigateToOrigin,
      HumanInput.@Nullable Activity interactionLevel,
      @Nullable String sessionId)
      implements InSession {}

  public LoginTools(Engine engine, Sessions sessions) {
    this.engine = engine;
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        InSession.tool("browser_session_save", Save.class)
            .description(
                "Saves the cookies and the page's localStorage: in memory, by name or to a file.")
            .handler((args, call) -> ToolResult.ofJson(save(args, call))),
        InSession.tool("browser_session_restore", Restore.class)
            .description(
                "Restores a saved login or Playwright storage state; by default this session's last.")
            .traits(Tool.Trait.OPEN_WORLD)
            .handler((args, call) -> ToolResult.ofJson(restore(args, call))),
        InSession.tool("browser_auth_session", Auth.class)
            .description("browser_session_save (capture) or browser_session_restore (resume).")
            .traits(Tool.Trait.OPEN_WORLD)
            .handler(this::auth));
  }

  private ObjectNode save(Save args, ToolCall call) {
    Path named = args.name() == null ? null : NamedLogins.of(engine, call).fileFor(args.name());
    Path file =
        args.filePath() == null ? null : engine.get(Engine.WORKSPACE).resolve(args.filePath());
    Sessions.Held held = sessions.get(args, call);
    SavedLogin login =
        held.session
            .logins()
            .capture(args.ttlSecs() == null ? null : Duration.ofSeconds(args.ttlSecs()));
    held.savedLogin = login;
    Stream.of(named, file)
        .filter(Objects::nonNull)
        .forEach(path -> login.write(path, passphrase()));

    ObjectNode result =
        summary(args, login)
            .put("ttl_secs", args.ttlSecs())
            .put("saved_to_file", file == null ? null : file.toString());
    if (named != null || file != null) {
      result.put("encrypted", passphrase() != null);
    }
    return args.includeSnapshot() ? result.set("snapshot", Json.tree(login)) : result;
  }

  private ObjectNode restore(Restore args, ToolCall call) {
    sessions.dropIfEnded(args, call);
    String source = args.snapshot() != null ? "inline" : args.filePath() != null ? "file" : "saved";
    Path file =
        args.filePath() == null ? null : engine.get(Engine.WORKSPACE).resolve(args.filePath());
    JsonNode given =
        file == null
            ? args.snapshot()
            : Json.parse(TextFiles.read(file, MAX_FILE_BYTES), "The saved login " + file);
    if (given != null && StorageState.isOne(given)) {
      return restore(StorageState.parse(given), args, call).put("source", source);
    }
    SavedLogin login;
    if (given != null) {
      login = SavedLogin.parse(given, passphrase());
    } else if (args.name() != null) {
      login = SavedLogin.read(NamedLogins.of(engine, call).existing(args.name()), passphrase());
    } else {
      login = args.useSaved() ? sessions.get(args, call).savedLogin : null;
    }
    if (login == null) {
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          args.useSaved()
              ? "This session has saved no login."
              : "No login is named, and use_saved is false.",
          "Give name, file_path or snapshot.");
    }
    var session = sessions.get(args, call).session;
    session.logins().restore(login);
    if (args.navigateToOrigin()) {
      session.page().navigate(login.origin());
    }
    return summary(args, login).put("source", source).put("snapshot_expired", false);
  }

  /** A storage state has no one origin to go to. */
  private ObjectNode restore(StorageState state, InSession args, ToolCall call) {
    state.restoreInto(sessions.get(args, call).session.logins());
    return Json.object()
        .put("session_id", args.sessionName())
        .putNull("origin")
        .put("cookie_count", state.cookies().size())
        .put("local_storage_keys", state.storageKeys())
        .put("snapshot_expired", false);
  }

  private ToolResult auth(Auth args, ToolCall call) {
    String id = args.sessionId();
    ObjectNode result =
        args.mode() == Mode.CAPTURE
            ? save(new Save(args.name(), args.filePath(), args.ttlSecs(), false, id), call)
            : restore(
                new Restore(args.name(), args.filePath(), null, true, args.navigateToOrigin(), id),
                call);
    result.set("mode", Json.tree(args.mode()));
    if (args.interactionLevel() != null) {
      StealthTools.Humanize.at(args.interactionLevel()).applyTo(sessions.get(args, call).session);
      result.set("interaction_level", Json.tree(args.interactionLevel()));
    }
    return ToolResult.ofJson(result);
  }

  private static ObjectNode summary(InSession args, SavedLogin login) {
    return Json.object()
        .put("session_id", args.sessionName())
        .put("origin", login.origin())
        .put("cookie_count", login.cookies().size())
        .put("local_storage_keys", login.localStorage().size());
  }

  private @Nullable String passphrase() {
    return engine.settings().get(PASSPHRASE).orElse(null);
  }
}
