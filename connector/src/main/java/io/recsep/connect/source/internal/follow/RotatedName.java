package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One way to read a file's name as derived from a log's: app.log.1 has the base app.log, and looks rotated.
 *
 * @param base the name of that log, without its folder
 */
record RotatedName(String base, Relation relation) {
    enum Relation {
        /** As {@code app.log.1} or {@code app-20260105.log}: rotation is the usual reason for such a name. */
        ROTATED,
        /** As {@code app-2.log}, which may just as well be the log of a second instance. */
        NUMBERED,
        /** As {@code app.log.copy} or {@code app-x.log}. */
        SIMILAR
    }

    private static final String DATE = "(19|20)\\d\\d[._/-]?\\d\\d[\\d._:T/-]*Z?";
    private static final int LONGEST_DATE = "20260105-120000".length();
    private static final Pattern DATED_FOLDER = Pattern.compile(".*" + DATE);
    private static final Pattern ROTATION_SUFFIX = Pattern.compile("[._-](" + DATE + "|\\d{9,}|old|bak|prev)");
    private static final Pattern NUMBER = Pattern.compile("[._-]\\d[\\d._:T-]*");
    private static final Set<String> ARCHIVES =
            Set.of("gz", "bz2", "xz", "zst", "zip", "lz4", "lzo", "lzma", "br", "z", "7z");

    /**
     * The logs that a file may be named after, the likeliest first.
     *
     * @param name its path from the folder of those logs
     */
    static List<RotatedName> of(String name) {
        String folder = folderOf(name);
        String leaf = uncompressed(name).substring(folder.length());
        List<RotatedName> names = new ArrayList<>();
        if (!leaf.equals(name)) {
            names.add(new RotatedName(
                    leaf, DATED_FOLDER.matcher(folder).matches() ? Relation.ROTATED : Relation.SIMILAR));
        }
        int extension = leaf.lastIndexOf('.');
        for (int at = leaf.length() - 1; at > 0; at--) {
            if ("._-~".indexOf(leaf.charAt(at)) >= 0) {
                names.add(new RotatedName(leaf.substring(0, at), relation(leaf.substring(at), leaf.charAt(at) == '.')));
                if (at < extension) {
                    String base = leaf.substring(0, at) + leaf.substring(extension);
                    names.add(new RotatedName(base, relation(leaf.substring(at, extension), false)));
                }
            }
        }
        names.sort(Comparator.comparing(RotatedName::relation));
        return names;
    }

    /** The ways in which a name is derived from that of a log, in the log's folder or below. */
    static Stream<Relation> relationsTo(String key, String name) {
        String folder = folderOf(key);
        return name.startsWith(folder)
                ? of(name.substring(folder.length())).stream()
                        .filter(as -> key.equals(folder + as.base))
                        .map(RotatedName::relation)
                : Stream.empty();
    }

    static String folderOf(String name) {
        return name.substring(0, name.lastIndexOf('/') + 1);
    }

    static String uncompressed(String name) {
        return isArchive(name) ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    static boolean isArchive(String name) {
        int dot = name.lastIndexOf('.');
        return dot > name.lastIndexOf('/') + 1
                && ARCHIVES.contains(name.substring(dot + 1).toLowerCase(Locale.ROOT));
    }

    /** Tells whether it is compressed in a format other than gzip. */
    static boolean isUnreadable(String name) {
        return isArchive(name) && GzipNames.withoutSuffix(name).equals(name);
    }

    /** Tells whether two names differ only in their numbers and their compression. */
    static boolean areOfOneSeries(String one, String other) {
        return shape(one).equals(shape(other));
    }

    /** Tells whether two names are of one series with dates, and the first has the earlier one. */
    static boolean isDatedBefore(String one, String other) {
        String first = uncompressed(one);
        String second = uncompressed(other);
        int differs = Arrays.mismatch(first.toCharArray(), second.toCharArray());
        return first.length() == second.length()
                && areOfOneSeries(one, other)
                && first.compareTo(second) < 0
                && Pattern.compile(DATE)
                        .matcher(first)
                        .results()
                        .anyMatch(date ->
                                date.start() <= differs && differs < Math.min(date.end(), date.start() + LONGEST_DATE));
    }

    /** The name with its numbers masked. A counter and a date, which has four digits or more, get different masks. */
    private static String shape(String name) {
        return uncompressed(name).replaceAll("\\d{4,}", "*").replaceAll("\\d+", "?");
    }

    private static Relation relation(String addition, boolean anyNumberIsRotation) {
        boolean number = NUMBER.matcher(addition).matches();
        return ROTATION_SUFFIX.matcher(addition).matches() || (number && anyNumberIsRotation)
                ? Relation.ROTATED
                : number ? Relation.NUMBERED : Relation.SIMILAR;
    }
}
