package io.recsep.connect.source.internal;

/** Derives the record key of a gzip file from its name. */
public final class GzipNames {
    private static final String SUFFIX = ".gz";

    private GzipNames() {}

    /** Removes {@code .gz} in any letter case, unless the file's name would be left empty or all dots. */
    public static String withoutSuffix(String name) {
        int stem = name.length() - SUFFIX.length();
        boolean has = stem > 0
                && name.regionMatches(true, stem, SUFFIX, 0, SUFFIX.length())
                && !name.substring(name.lastIndexOf('/') + 1).matches("\\.*\\.[gG][zZ]");
        return has ? name.substring(0, stem) : name;
    }
}
