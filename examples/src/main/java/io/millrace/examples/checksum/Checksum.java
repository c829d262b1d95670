package io.millrace.examples.checksum;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/**
 * One line of output: what {@code sha256sum} would print for a file, or why it could not be read.
 * Each character of the line stands for one byte, since a file's name need not be text.
 */
record Checksum(String line, boolean failed) {

  static Checksum of(Path file) {
    String name = bytesOf(file);
    String escaped = escape(name);
    try {
      return new Checksum(
          (escaped.equals(name) ? "" : "\\") + sha256(file) + "  " + escaped, false);
    } catch (IOException failure) {
      return new Checksum("cannot read " + name + ": " + reason(failure), true);
    }
  }

  /** Keeps a name on one line, in the way that {@code sha256sum -c} undoes. */
  private static String escape(String name) {
    return onOneLine(name.replace("\\", "\\\\"));
  }

  static String onOneLine(String text) {
    return text.replace("\n", "\\n").replace("\r", "\\r");
  }

  private static String sha256(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      new DigestInputStream(in, digest).transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("Every JDK has SHA-256", impossible);
    }
  }

  /** {@code toString} garbles a name that the locale cannot spell; a URI keeps its bytes. */
  private static String bytesOf(Path file) {
    String encoded = URI.create(file.toUri().toASCIIString()).getRawPath();
    List<String> names =
        List.of(URLDecoder.decode(encoded.replace("+", "%2B"), ISO_8859_1).split("/", 0));
    return String.join(
        "/",
        names.subList(file.isAbsolute() ? 0 : names.size() - file.getNameCount(), names.size()));
  }

  private static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    // Such an exception's message would repeat the name, in another spelling.
    return String.valueOf(
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage());
  }
}
