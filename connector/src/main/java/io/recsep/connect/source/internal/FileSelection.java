package io.recsep.connect.source.internal;

import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.io.Globs;
import io.recsep.internal.io.NamePattern;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides which files the settings select, from their paths below the input folder alone. */
public final class FileSelection {
    private final Globs globs;
    private final Globs globsInAnyCase;
    private final Optional<NamePattern> pattern;
    private final Optional<NamePattern> patternInAnyCase;
    private final Globs excludeGlobs;
    private final Globs moreExcludeGlobs;
    private final Optional<String> readySuffix;

    /** Null if {@code input.file.exclude.globs} is set, which replaces all the default exclusions. */
    private final @Nullable UnfinishedNames unfinished;

    FileSelection(ConfigParser config) {
        globs = config.get(SourceConfigDef.GLOBS);
        globsInAnyCase = globs.ignoringCase();
        pattern = config.get(SourceConfigDef.PATTERN);
        patternInAnyCase = pattern.map(NamePattern::ignoringCase);
        excludeGlobs = config.get(SourceConfigDef.EXCLUDE_GLOBS);
        moreExcludeGlobs = config.get(SourceConfigDef.MORE_EXCLUDE_GLOBS);
        readySuffix = config.get(SourceConfigDef.READY_SUFFIX);
        boolean hasDefaultExclusions = !config.has(SourceConfigDef.EXCLUDE_GLOBS);
        unfinished = hasDefaultExclusions ? new UnfinishedNames(globs, name -> allows(pattern, name)) : null;
    }

    /** Tells whether a file or folder is to be left alone. */
    public boolean excludes(String name) {
        return isExcludedOutright(name) || unfinishedSuffix(name) != null;
    }

    /** Tells whether a file in a folder that is scanned is one to send. */
    boolean selects(String name) {
        return isIncluded(name) && !excludes(name) && !isMarker(name);
    }

    /** Returns the setting that would select the file if it ignored letter case, or null. */
    @Nullable
    Setting<?> missedByCase(String name) {
        boolean nearMiss = allows(globsInAnyCase, name)
                && allows(patternInAnyCase, name)
                && !isIncluded(name)
                && !excludes(name)
                && !isMarker(name);
        if (!nearMiss) {
            return null;
        }
        return allows(globs, name) ? SourceConfigDef.PATTERN : SourceConfigDef.GLOBS;
    }

    /** Returns a suffix such as {@code .partial} if only that keeps the file from being sent, or else null. */
    @Nullable
    String waitsUnderSuffix(String name) {
        String suffix = unfinishedSuffix(name);
        return suffix != null && isIncluded(name) && !isExcludedOutright(name) && !isMarker(name) ? suffix : null;
    }

    @Nullable
    String folderWaitsUnderSuffix(String name) {
        return isExcludedOutright(name) ? null : unfinishedSuffix(name);
    }

    private boolean isIncluded(String name) {
        return allows(globs, name) && allows(pattern, name);
    }

    private boolean isExcludedOutright(String name) {
        return excludeGlobs.matches(name)
                || moreExcludeGlobs.matches(name)
                || name.startsWith(WorkFolder.DEFAULT_NAME, name.lastIndexOf('/') + 1);
    }

    private @Nullable String unfinishedSuffix(String name) {
        return unfinished == null ? null : unfinished.suffixOf(name);
    }

    private boolean isMarker(String name) {
        return readySuffix.isPresent() && name.endsWith(readySuffix.get());
    }

    private static boolean allows(Globs globs, String name) {
        return globs.isEmpty() || globs.matches(name);
    }

    private static boolean allows(Optional<NamePattern> pattern, String name) {
        return pattern.isEmpty() || pattern.get().matches(name.substring(name.lastIndexOf('/') + 1));
    }
}
