package io.recsep.connect.source.internal;

import io.recsep.connect.internal.Setting;
import io.recsep.connect.internal.metrics.SourceMetrics;
import java.util.HashSet;
import java.util.Set;

/** Tells, once, where the settings make something of a file's name that a user may not have meant. */
public final class NameNotices {
    private static final int MAX_NAMED = 20;

    private final SourceSettings settings;
    private final SourceMetrics metrics;
    private final Set<String> namedFiles = new HashSet<>();
    private final Set<String> namedSuffixes = new HashSet<>();

    private boolean saidTopic;

    NameNotices(SourceSettings settings, SourceMetrics metrics) {
        this.settings = settings;
        this.metrics = metrics;
    }

    /** Takes any file that the settings do not select. Of the tasks that see it, one reports it. */
    void leftOut(String name) {
        if (settings.follows ? settings.ownsFolderOf(name) : settings.owns(name)) {
            reportCase(name);
            reportSuffix(name);
        }
    }

    /** Only a template can give such a topic, and {@code validate} cannot know the names that it will meet. */
    void routed(String key, String topic) {
        if (!saidTopic && settings.offsetTopic.filter(topic::equals).isPresent()) {
            saidTopic = true;
            metrics.warning(
                    key,
                    "goes to the topic " + topic
                            + ", where its lines mix with the empty records of offset.cleanup.topic. Set that to a name that topic cannot give");
        }
    }

    private void reportCase(String name) {
        Setting<?> setting = namedFiles.size() < MAX_NAMED ? settings.selection.missedByCase(name) : null;
        if (setting != null && namedFiles.add(name)) {
            String example = setting.equals(SourceForm.GLOBS) ? "*.{csv,CSV}" : "(?i).*[.]csv";
            metrics.warning(
                    name,
                    "is left out, since " + setting + " matches it only in another letter case; a form such as "
                            + example + " takes both"
                            + (namedFiles.size() == MAX_NAMED ? ". Further such files are not named" : ""));
        }
    }

    /** No warning: a download under way is nothing to mend. */
    private void reportSuffix(String name) {
        String suffix = settings.selection.waitsUnderSuffix(name);
        if (suffix != null && namedSuffixes.add(suffix)) {
            metrics.info(
                    name,
                    "waits to be renamed, as do others that end in " + suffix + ", which marks an unfinished file. To"
                            + " read them as they are, name that suffix in input.file.globs");
        }
    }
}
