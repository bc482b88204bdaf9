package io.recsep.connect.source.internal;

/** The names of files that may be gzip. */
public final class GzipNames {
    private static final String SUFFIX = ".gz";

    private GzipNames() {}

    /** The key that the file has if it is gzip. */
    public static String withoutSuffix(String name) {
        int stem = name.length() - SUFFIX.length();
        boolean has = stem > 0
                && name.regionMatches(true, stem, SUFFIX, 0, SUFFIX.length())
                && !name.substring(name.lastIndexOf('/') + 1).matches("\\.*\\.[gG][zZ]");
        return has ? name.substring(0, stem) : name;
    }
}
