package io.recsep.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts between file names and strings in any locale. The JDK uses the locale's charset, which in the POSIX locale
 * is ASCII. A name that it cannot convert is treated as UTF-8, and passed through a file URI, which can carry any byte.
 */
public final class FileNames {
    private FileNames() {}

    /** Makes an absolute path, or throws {@link InvalidPathException}. */
    public static Path absolute(String path) {
        return resolve(Path.of("").toAbsolutePath(), path).normalize();
    }

    /** Like {@link Path#resolve(String)}, but also for a name that the locale lacks, if the folder is absolute. */
    public static Path resolve(Path folder, String name) {
        try {
            return folder.resolve(name);
        } catch (InvalidPathException e) {
            if (name.indexOf(0) >= 0 || !UTF_8.newEncoder().canEncode(name) || !folder.startsWith("/")) {
                throw e;
            }
            Path rooted = Path.of(URI.create("file://" + escapeForUri(name.startsWith("/") ? name : "/" + name)));
            return name.startsWith("/") ? rooted : folder.resolve(rooted.subpath(0, rooted.getNameCount()));
        }
    }

    /** Writes each byte of the UTF-8, except a slash, as % and its hex. */
    public static String escapeForUri(String path) {
        return HexFormat.of().withPrefix("%").formatHex(path.getBytes(UTF_8)).replace("%2f", "/");
    }

    /** Returns a path's last name. A byte that is valid in neither the locale nor UTF-8 is shown as % and its hex. */
    public static String name(Path path) {
        String name = String.valueOf(path.getFileName());
        if (name.indexOf('\ufffd') < 0) {
            return name;
        }
        String uri = path.toUri().getRawPath().replaceFirst("/$", "");
        ByteBuffer bytes = ByteBuffer.allocate(uri.length());
        for (int at = uri.lastIndexOf('/') + 1; at < uri.length(); ) {
            boolean escaped = uri.charAt(at) == '%';
            bytes.put((byte) (escaped ? HexFormat.fromHexDigits(uri, at + 1, at + 3) : uri.charAt(at)));
            at += escaped ? 3 : 1;
        }
        bytes.flip();
        CharsetDecoder decoder = UTF_8.newDecoder();
        CharBuffer text = CharBuffer.allocate(3 * bytes.remaining());
        while (decoder.decode(bytes, text, true).isError()) {
            text.put("%" + HexFormat.of().withUpperCase().toHexDigits(bytes.get()));
        }
        return text.flip().toString();
    }
}
