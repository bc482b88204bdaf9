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
 * File names as text, whatever the locale. The JDK converts names with the locale's charset, which in the POSIX locale
 * is ASCII. Names that this fails on are taken for UTF-8, and reached through file URIs, which carry bytes.
 */
public final class FileNames {
    private FileNames() {}

    /** Makes an absolute path, or throws {@link InvalidPathException}. */
    public static Path absolute(String path) {
        return resolve(Path.of("").toAbsolutePath(), path).normalize();
    }

    /** As {@link Path#resolve(String)}, on an absolute folder. */
    public static Path resolve(Path folder, String name) {
        try {
            return folder.resolve(name);
        } catch (InvalidPathException e) {
            if (name.indexOf(0) >= 0 || !UTF_8.newEncoder().canEncode(name) || !folder.startsWith("/")) {
                throw e;
            }
            StringBuilder uri = new StringBuilder("file://");
            for (byte next : (name.startsWith("/") ? name : "/" + name).getBytes(UTF_8)) {
                uri.append(next == '/' ? "/" : "%" + HexFormat.of().toHexDigits(next));
            }
            Path rooted = Path.of(URI.create(uri.toString()));
            return name.startsWith("/") ? rooted : folder.resolve(rooted.subpath(0, rooted.getNameCount()));
        }
    }

    /** The last part of a path. A byte that neither the locale nor UTF-8 explains is shown as % and its hex. */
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
