package dev.obol.guard.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FormatVersions;
import dev.obol.settings.Settings;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import okio.Buffer;
import okio.ByteString;

/**
 * Encrypts the passwords in URLs before a job is stored, so that the store and the queue never hold
 * one and the job can still be resumed. Equal passwords seal alike, which lets equal jobs be
 * recognised.
 */
public final class SealedPasswords {
  private static final int VERSION = 1;
  private static final String MARK = "sealed";
  private static final Pattern SEALED =
      Pattern.compile("(?<=:)sealed(\\d{1,4})\\.([\\w-]{38,})(?=@)");
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;

  private final Settings settings;

  public SealedPasswords(Settings settings) {
    this.settings = settings;
  }

  /** A reference such as {@code ${env:NAME}} is no password, and stays. */
  public String seal(String text) {
    return KnownSecrets.URL_PASSWORD
        .matcher(text)
        .replaceAll(
            url ->
                Matcher.quoteReplacement(
                    url.group().contains("${")
                        ? url.group()
                        : url.group(1) + encrypt(url.group(2)) + "@"));
  }

  public String unseal(String text) {
    return text.contains(MARK)
        ? SEALED
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        decrypt(Integer.parseInt(found.group(1)), found.group(2))))
        : text;
  }

  /** Encrypts all of a text, whose credentials cannot be told from the rest. */
  public String sealWhole(String text) {
    return encrypt(text);
  }

  /** Opens what {@link #sealWhole} gave. */
  public String unsealWhole(String sealed) {
    int dot = sealed.indexOf('.');
    return decrypt(
        Integer.parseInt(sealed.substring(MARK.length(), dot)), sealed.substring(dot + 1));
  }

  /** Returns whether the key is one that other machines can have too. */
  public boolean hasSharedKey() {
    return settings.isSet(HomeKey.KEY);
  }

  private String encrypt(String password) {
    byte[] nonce =
        ByteString.encodeUtf8(password)
            .hmacSha256(HomeKey.derive(settings, "nonce"))
            .substring(0, NONCE_BYTES)
            .toByteArray();
    try {
      byte[] encrypted = cipher(Cipher.ENCRYPT_MODE, nonce).doFinal(password.getBytes(UTF_8));
      return MARK
          + VERSION
          + "."
          + Base64.getUrlEncoder()
              .withoutPadding()
              .encodeToString(new Buffer().write(nonce).write(encrypted).readByteArray());
    } catch (GeneralSecurityException e) {
      throw ObolException.from(e);
    }
  }

  private String decrypt(int version, String sealed) {
    FormatVersions.requireKnown("A sealed password of this job", version, VERSION);
    try {
      byte[] bytes = Base64.getUrlDecoder().decode(sealed);
      return new String(
          cipher(Cipher.DECRYPT_MODE, bytes)
              .doFinal(bytes, NONCE_BYTES, bytes.length - NONCE_BYTES),
          UTF_8);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new ObolException(
          ErrorCode.DENIED,
          "This job has a credential, which was sealed with another key than this process has.",
          "Give every machine the same " + HomeKey.KEY.name() + ", or write it as ${env:NAME}.",
          e);
    }
  }

  private Cipher cipher(int mode, byte[] startsWithNonce) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        mode,
        new SecretKeySpec(HomeKey.derive(settings, "seal").toByteArray(), "AES"),
        new GCMParameterSpec(TAG_BITS, startsWithNonce, 0, NONCE_BYTES));
    return cipher;
  }
}
