package io.recsep.cli.preview;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceConfigDef.FileOrder;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.scan.FolderScanner;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the files that the source would take from a folder, by one of the source's own scans. */
final class FolderListing {
    private record ListedFile(String name, Path relative, long modifiedNanos) {}

    private final Path folder;
    private final SourceSettings settings;
    private final SourceContext source;
    private final List<ListedFile> files = new ArrayList<>();
    private final PreviewOutput output;
    private long leftOut;

    FolderListing(Path folder, PreviewSettings preview, PreviewOutput output) throws IOException {
        this.folder = folder;
        this.output = output;
        FolderAlias disk = new FolderAlias(folder.toRealPath());
        settings = preview.forScanning(disk.alias());
        source = new PreviewEnvironment(disk)
                .context(settings, (kind, name, reason) -> output.notice(kind, shown(name), reason));
    }

    /**
     * Returns the files in the order to show them. Those that may have one key, as {@code a.csv} and {@code a.csv.gz},
     * are in one list, since the source has to see them together to report that.
     */
    Collection<List<PreviewFile>> scan() {
        try (FolderScanner scanner = new FolderScanner(source, this::observe)) {
            while (scanner.completedScans() == 0) {
                scanner.step();
            }
        }
        source.nameWarnings().reportOld();
        if (files.isEmpty()) {
            output.message(folder + ": the source would send no file"
                    + (leftOut == 0 ? "" : "; the input.file.* settings or their defaults leave out " + leftOut));
        }
        boolean byTime = settings.order == FileOrder.MODIFIED;
        files.sort(Comparator.<ListedFile>comparingLong(file -> byTime ? file.modifiedNanos : 0)
                .thenComparing(ListedFile::name));
        Map<String, List<PreviewFile>> byKey = new LinkedHashMap<>();
        for (ListedFile file : files) {
            String key = settings.expandsGzip ? GzipNames.withoutSuffix(file.name) : file.name;
            byKey.computeIfAbsent(key, first -> new ArrayList<>(1))
                    .add(new PreviewFile(file.name, file.relative, folder.resolve(file.relative), shown(file.name)));
        }
        return byKey.values();
    }

    private void observe(String name, Path path, Stat stat) {
        if (!source.selects(name)) {
            leftOut++;
        } else if (!stat.isFile()) {
            source.reportNotRegularFile(name, stat);
        } else if (source.isTooOld(stat)) {
            source.nameWarnings().tooOld(name);
        } else {
            settings.readySuffix.ifPresent(suffix -> warnIfUnmarked(name, suffix));
            files.add(new ListedFile(name, settings.inputPath.relativize(path), stat.modifiedNanos()));
        }
    }

    private void warnIfUnmarked(String name, String suffix) {
        try {
            if (source.disk().stat(source.resolve(name + suffix)) == null) {
                source.warn(name, "it is shown, but the source would wait for its ready marker, " + name + suffix);
            }
        } catch (IOException e) {
            source.warn(name, "it is shown, but the source would wait, since it cannot look for its ready marker");
        }
    }

    /** The source names a file by its path below the folder, and the folder by its absolute path. */
    private String shown(String name) {
        if (name.equals(settings.inputPath.toString())) {
            return folder.toString();
        }
        return folder.toString().equals(".") ? name : folder.toString().replaceFirst("/?$", "/") + name;
    }
}
