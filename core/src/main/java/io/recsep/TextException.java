package io.recsep;

import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.FileSystemException;

/**
 * A text could not be read or edited. The message is one printable line with the path, the line if known, and the
 * reason. It never holds the text's content. A failure of the file system is kept as the {@linkplain #getCause cause}.
 */
public final class TextException extends IOException {
    private final String name;
    private final String reason;

    private TextException(String name, String reason, IOException cause) {
        super(Printable.of(name) + ": " + reason, cause);
        this.name = name;
        this.reason = reason;
    }

    static TextException of(Object name, IOException failure) {
        if (failure instanceof TextException known) {
            return known;
        }
        String reason = Printable.cause(failure);
        if (failure instanceof FileSystemException fileError
                && fileError.getFile() != null
                && fileError.getOtherFile() == null
                && namesSameFile(fileError.getFile(), name.toString())) {
            reason =
                    reason.substring(Printable.of(fileError.getFile()).length()).replaceFirst("^: ", "");
        }
        return new TextException(name.toString(), reason, failure);
    }

    /** Returns the message without the path. */
    public String reason() {
        return reason;
    }

    /** The same failure as a new exception: try-with-resources cannot add an exception to itself. */
    TextException again() {
        return new TextException(name, reason, this);
    }

    private static boolean namesSameFile(String absolute, String given) {
        return absolute.equals(given) || absolute.endsWith("/" + given.replaceFirst("^\\./", ""));
    }
}
