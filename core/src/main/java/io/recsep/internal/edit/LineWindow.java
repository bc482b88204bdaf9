package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The consecutive lines that {@link WindowReplaceStage} searches: their bytes, and their text with LF for every ending.
 * There can be millions, so they are kept in shared arrays and not as an object each.
 */
final class LineWindow {
    private final Encoding encoding;
    private final ByteBuilder bytes = new ByteBuilder();
    private final StringBuilder text = new StringBuilder();
    private final List<Separator> endings = new ArrayList<>();
    private final List<Encoding> encodings = new ArrayList<>();
    private int[] byteStarts = new int[16];
    private int[] textStarts = new int[16];
    private int count;

    private @Nullable LineText latest;
    private int latestLine;

    LineWindow(Encoding encoding) {
        this.encoding = encoding;
    }

    void add(Piece line) {
        bytes.add(line);
        encodings.add(line.encodingOr(encoding));
        CharSequence added = line.text(encoding);
        text.ensureCapacity(text.length() + added.length() + 1);
        text.append(added);
        if (line.terminated()) {
            text.append('\n');
            endings.add(line.ending);
        }
        if (++count == byteStarts.length) {
            byteStarts = Arrays.copyOf(byteStarts, 2 * count);
            textStarts = Arrays.copyOf(textStarts, 2 * count);
        }
        byteStarts[count] = bytes.length();
        textStarts[count] = text.length();
    }

    /** Removes the lines before this one, which becomes line 0. */
    void removeBefore(int line) {
        int removedBytes = byteStarts[line];
        int removedChars = textStarts[line];
        bytes.removeFirst(removedBytes);
        text.delete(0, removedChars);
        endings.subList(0, line).clear();
        encodings.subList(0, line).clear();
        count -= line;
        for (int index = 0; index <= count; index++) {
            byteStarts[index] = byteStarts[index + line] - removedBytes;
            textStarts[index] = textStarts[index + line] - removedChars;
        }
        latest = null;
    }

    int lineCount() {
        return count;
    }

    int length() {
        return text.length();
    }

    /** The text, valid until the window changes. */
    CharSequence text() {
        return text;
    }

    /** The line that holds this index of the text; the last one for the text's end. */
    int lineAt(int index) {
        int found = Arrays.binarySearch(textStarts, 0, count, index);
        return found >= 0 ? found : -found - 2;
    }

    int start(int line) {
        return textStarts[line];
    }

    /** The index at which the line's own text ends, which is that of its LF if it is terminated. */
    int end(int line) {
        return textStarts[line + 1] - (line < endings.size() ? 1 : 0);
    }

    Piece piece(int line) {
        int length = byteStarts[line + 1] - byteStarts[line];
        boolean terminated = line < endings.size();
        Piece.Completeness kind = terminated ? Piece.Completeness.TERMINATED : Piece.Completeness.UNTERMINATED;
        Separator ending = terminated ? endings.get(line) : Separator.NONE;
        return new Piece(bytes.array(), byteStarts[line], length, kind, ending, encodings.get(line));
    }

    LineText line(int line) {
        if (latest == null || latestLine != line) {
            latest = new LineText(piece(line), CharBuffer.wrap(text, start(line), end(line)), encoding);
            latestLine = line;
        }
        return latest;
    }
}
