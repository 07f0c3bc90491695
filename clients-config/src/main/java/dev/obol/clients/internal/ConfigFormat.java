package dev.obol.clients.internal;

import dev.obol.error.ObolException;

/** Edits a client's file as text, so that its comments, layout and other entries stay. */
sealed interface ConfigFormat permits JsonConfig, TomlConfig {
  /** The name of Obol's entry among the client's servers. */
  String ENTRY = "obol";

  /** An existing entry keeps what the user added. */
  String merge(String existing, Launch launch);

  /** A command beside the URL would give an entry that no client can read. */
  static ObolException namesRemoteServer() {
    return ObolException.invalid(
        "Its entry " + ENTRY + " names a server by URL.", "Rename or remove that entry.");
  }
}
