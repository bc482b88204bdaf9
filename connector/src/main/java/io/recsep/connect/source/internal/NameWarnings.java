package io.recsep.connect.source.internal;

import io.recsep.connect.common.config.Setting;
import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.internal.util.Printable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Warns, once, where the settings leave a file out or route it in a way that the user may not have meant. */
public final class NameWarnings {
    private static final int MAX_NAMED = 20;
    private static final int MAX_NAMED_AS_OLD = 5;

    private final SourceSettings settings;
    private final SourceMetrics metrics;
    private final Set<String> namedFiles = new HashSet<>();
    private final Set<String> namedSuffixes = new HashSet<>();

    private final List<String> namedAsOld = new ArrayList<>();
    private long oldFiles;
    private boolean warnedTopic;

    public NameWarnings(SourceSettings settings, SourceMetrics metrics) {
        this.settings = settings;
        this.metrics = metrics;
    }

    /** Called for each file that the settings do not select. Of the tasks that see it, only its owner reports it. */
    void leftOut(String name) {
        if (settings.follows ? settings.ownsFolderOf(name) : settings.owns(name)) {
            reportCase(name);
            reportSuffix(name, settings.selection.waitsUnderSuffix(name), "");
        }
    }

    public void folderLeftOut(String name) {
        if (settings.follows ? settings.ownsFolderOf(name + "/") : settings.owns(name)) {
            reportSuffix(name, settings.selection.folderWaitsUnderSuffix(name), "/*");
        }
    }

    public void tooOld(String name) {
        if (++oldFiles <= MAX_NAMED_AS_OLD) {
            namedAsOld.add(name);
        }
    }

    /** Gives one warning for all the files that {@link #tooOld} has collected since the last call. */
    public void reportOld() {
        if (oldFiles == 0) {
            return;
        }
        String examples = namedAsOld.stream().skip(1).map(Printable::quoted).collect(Collectors.joining(", "));
        String others = oldFiles == 1
                ? ""
                : ". The same goes for " + (oldFiles - 1) + " more"
                        + (oldFiles > namedAsOld.size() ? ", such as " : ": ") + examples;
        metrics.warning(
                namedAsOld.get(0),
                "was last written longer ago than file.maximum.age.ms, so it is left alone until it changes" + others);
        namedAsOld.clear();
        oldFiles = 0;
    }

    /** Warns if a file goes to {@code offset.cleanup.topic}. With a topic template, validation cannot foresee that. */
    public void routed(String key, String topic) {
        if (!warnedTopic && settings.offsetTopic.filter(topic::equals).isPresent()) {
            warnedTopic = true;
            String reason = "goes to the topic " + topic + ", where its lines mix with the empty records of"
                    + " offset.cleanup.topic. Set that to a name that topic cannot give";
            metrics.warning(key, reason);
        }
    }

    private void reportCase(String name) {
        Setting<?> setting = namedFiles.size() < MAX_NAMED ? settings.selection.missedByCase(name) : null;
        if (setting != null && namedFiles.add(name)) {
            String example = setting.equals(SourceConfigDef.GLOBS) ? "*.{csv,CSV}" : "(?i).*[.]csv";
            metrics.warning(
                    name,
                    "is left out, since " + setting + " matches it only in another letter case; a form such as "
                            + example + " takes both"
                            + (namedFiles.size() == MAX_NAMED ? ". Further such files are not named" : ""));
        }
    }

    /** Logs at INFO, since a download that is under way is not a problem. */
    private void reportSuffix(String name, @Nullable String suffix, String restOfGlob) {
        if (suffix != null && namedSuffixes.add(suffix + restOfGlob)) {
            metrics.info(
                    name,
                    "waits to be renamed, as do others that end in " + suffix + ", which marks an unfinished file. To"
                            + " read them as they are, list *" + suffix + restOfGlob
                            + " beside the others in input.file.globs");
        }
    }
}
