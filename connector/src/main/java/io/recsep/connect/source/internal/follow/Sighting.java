package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.internal.io.Stat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A file as a scan saw it, and what its name suggests about rotation.
 *
 * @param wanted whether the settings select it
 */
record Sighting(String name, Path path, Stat stat, boolean wanted) {
    private static final Pattern SERIAL = Pattern.compile("[._-]([0-9][0-9._:T-]*|old|bak|prev)");
    private static final String DIVIDERS = "._-~";

    static String folderOf(String name) {
        return name.substring(0, name.lastIndexOf('/') + 1);
    }

    /** The logs that this may be a copy of: {@code app.log} for {@code app.log.copy} or {@code app-x.log}. */
    List<String> namesakes() {
        return bases(false);
    }

    /** Those of them that it is named after with a number or a date, as rotation tools do it. */
    List<String> rotatedFrom() {
        return bases(true);
    }

    private List<String> bases(boolean serialOnly) {
        String plain = GzipNames.withoutSuffix(name);
        int leaf = folderOf(plain).length();
        int extension = plain.lastIndexOf('.');
        List<String> bases = new ArrayList<>();
        if (!serialOnly && !plain.equals(name)) {
            bases.add(plain);
        }
        for (int at = leaf + 1; at < plain.length(); at++) {
            if (DIVIDERS.indexOf(plain.charAt(at)) < 0) {
                continue;
            }
            if (!serialOnly || SERIAL.matcher(plain.substring(at)).matches()) {
                bases.add(plain.substring(0, at));
            }
            if (at < extension
                    && (!serialOnly
                            || SERIAL.matcher(plain.substring(at, extension)).matches())) {
                bases.add(plain.substring(0, at) + plain.substring(extension));
            }
        }
        return bases;
    }
}
