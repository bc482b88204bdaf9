package io.recsep.cli.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.io.FileNames;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.util.QuotedString;

/** Reads the list of {@code --files-from}, as find, git, PowerShell or an editor wrote it. */
final class FileList {
    /** The longest path on any system. */
    private static final int MAX_NAME = 32_767;

    private static final int HEAD_BYTES = 1024;

    private FileList() {}

    /** Returns each name once, in the list's order. Empty names are passed over. */
    static List<Path> read(InputStream stream, boolean nulSeparated) throws IOException {
        // Not a BufferedInputStream, which calls available(): that fails on a pipe opened by name, as from <(find).
        PushbackInputStream in = new PushbackInputStream(stream, HEAD_BYTES);
        Charset charset = skipBom(in, nulSeparated);
        Reader reader = new BufferedReader(new InputStreamReader(in, charset));
        Set<Path> paths = new LinkedHashSet<>();
        StringBuilder name = new StringBuilder();
        for (int next = 0; next >= 0; ) {
            next = reader.read();
            if (next < 0 || (nulSeparated ? next == 0 : next == '\n' || next == '\r')) {
                // An editor or PowerShell puts a line break after the last NUL.
                if (!name.toString().matches("[\r\n]*")) {
                    paths.add(path(name.toString(), charset, nulSeparated, paths.size() + 1));
                }
                name.setLength(0);
            } else if (next == 0) {
                throw new IOException("it holds a NUL; for a list from find -print0 or git ls-files -z, add -0");
            } else if (name.append((char) next).length() > MAX_NAME) {
                throw new IOException("name " + (paths.size() + 1) + " is over " + MAX_NAME + " characters long");
            }
        }
        return List.copyOf(paths);
    }

    /** Returns UTF-16 in its byte order, or else ISO-8859-1, which keeps each byte: a name may be any bytes. */
    private static Charset skipBom(PushbackInputStream in, boolean nulSeparated) throws IOException {
        String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        in.unread(head.getBytes(ISO_8859_1));
        if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
            in.skipNBytes(2);
            return head.startsWith("\377") ? UTF_16LE : UTF_16BE;
        } else if (head.startsWith("\357\273\277")) {
            in.skipNBytes(3);
        } else if (head.contains(nulSeparated ? "\0\0\0" : "\0\n") || (!nulSeparated && head.contains("\n\0"))) {
            int nul = head.indexOf(0);
            return nul % 2 == 0 ? UTF_16BE : UTF_16LE;
        }
        return ISO_8859_1;
    }

    private static Path path(String name, Charset charset, boolean exact, int number) throws IOException {
        try {
            Path path = charset.equals(ISO_8859_1) ? fromBytes(name.getBytes(ISO_8859_1)) : fromText(name);
            if (!exact && name.matches("\".+\"") && !exists(path)) {
                // Git quotes a name that has unusual characters, and Windows quotes every path that is copied.
                String quoted = path.toString();
                boolean fromWindows = name.matches("\"([A-Za-z]:|\\\\\\\\).*");
                path = fromText(
                        fromWindows ? quoted.substring(1, quoted.length() - 1) : QuotedString.GIT_PATH.dequote(quoted));
            }
            return path.equals(FileCommand.STANDARD_STREAM) ? Path.of(".", "-") : path;
        } catch (InvalidPathException e) {
            throw new IOException("name " + number + " cannot be a path on this system", e);
        }
    }

    /** Bytes that are not UTF-8 are a file's very name, as find prints it, or else the list is in windows-1252. */
    private static Path fromBytes(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        if (Arrays.equals(text.getBytes(UTF_8), bytes)) {
            return fromText(text);
        } else if (File.separatorChar == '/') {
            String escaped = HexFormat.of().withPrefix("%").formatHex(bytes).replace("%2f", "/");
            Path rooted = Path.of(URI.create("file:///" + escaped.replaceFirst("^/+", "")));
            Path exact = bytes[0] == '/' ? rooted : rooted.subpath(0, rooted.getNameCount());
            if (exists(exact)) {
                return exact;
            }
        }
        return fromText(new String(bytes, Charset.forName("windows-1252")));
    }

    private static Path fromText(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException notInThisLocale) {
            return FileNames.absolute(name);
        }
    }

    private static boolean exists(Path path) {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    }
}
