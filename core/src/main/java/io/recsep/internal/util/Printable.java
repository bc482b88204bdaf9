package io.recsep.internal.util;

import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Makes file names, settings and errors safe to print on one line of a log or a terminal. */
public final class Printable {
    private Printable() {}

    /** Escapes whatever could break the line, drive the terminal or reorder the text. */
    public static String of(Object value) {
        String text = value.toString();
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(codePoint -> {
            int simple = "\r\n\t".indexOf(codePoint);
            if (simple >= 0) {
                safe.append('\\').append("rnt".charAt(simple));
            } else if (unsafe(codePoint)) {
                safe.append("\\u%04x".formatted(codePoint));
            } else {
                safe.appendCodePoint(codePoint);
            }
        });
        return safe.toString();
    }

    public static String quoted(Object value) {
        return "'" + of(value) + "'";
    }

    /** The failure's message. The JDK's commonest file errors give only a path, so this adds what went wrong. */
    public static String cause(Throwable failure) {
        String message = of(failure.getMessage() == null ? failure : failure.getMessage());
        if (!(failure instanceof FileSystemException fileFailure) || fileFailure.getReason() != null) {
            return message;
        } else if (failure instanceof NoSuchFileException) {
            return message + ": no such file or folder";
        } else if (failure instanceof AccessDeniedException) {
            return message + ": permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            return message + ": already exists";
        } else if (failure instanceof NotDirectoryException) {
            return message + ": not a folder";
        } else if (failure instanceof DirectoryNotEmptyException) {
            return message + ": the folder is not empty";
        }
        return of(failure);
    }

    /** Tells whether a character could break the line, drive the terminal or reorder the text, or is half a pair. */
    public static boolean unsafe(int codePoint) {
        return Character.isISOControl(codePoint)
                || (codePoint >= 0x2028 && codePoint <= 0x202e)
                || (codePoint >= 0x2066 && codePoint <= 0x2069)
                || Character.getType(codePoint) == Character.SURROGATE;
    }
}
