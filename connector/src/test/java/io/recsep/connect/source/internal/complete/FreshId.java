package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceSettings;
import java.util.Map;

/** The key and the id that the file of a stored offset would get if that offset were lost. */
public record FreshId(String key, String fileId) {
    public static FreshId of(SourceSettings settings, String name, Map<String, ?> offset) {
        FileVersion old = FileOffset.read(name, offset).version();
        FileVersion anew = FileVersion.of(settings, name, old.attributes(), old.contents(), Long.MIN_VALUE);
        return new FreshId(anew.key(name), anew.fileId());
    }
}
