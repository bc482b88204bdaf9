package io.recsep.internal.format;

/**
 * A place between two records of a file, from which cutting can go on.
 *
 * @param position the byte position of the next record
 * @param line the number of its line
 * @param part the bytes of that line that earlier records held
 * @param scanState the scanner's state there
 */
public record Cursor(long position, long line, long part, long scanState) {
    public static Cursor start(int bomLength) {
        return new Cursor(bomLength, 1, 0, 0);
    }
}
