package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The files that the latest scan saw. It also finds the log that a file is named after. */
final class FolderView {
    private static final Stat NO_FILE = new Stat(Stat.FileType.OTHER, 0, 0, 0, 0);

    private final SourceContext source;
    private final FollowedLogs logs;
    private final Map<String, ScannedFile> files = new LinkedHashMap<>();
    private final Set<String> irregular = new HashSet<>();
    private Set<String> irregularBefore = Set.of();

    /** The files and folders that the latest scan could not look at, and for how many scans in a row. */
    private final Map<String, Integer> failures = new HashMap<>();

    private int seen;
    private boolean hasChanges;

    FolderView(SourceContext source, FollowedLogs logs) {
        this.source = source;
        this.logs = logs;
    }

    void observe(String name, Path path, Stat stat) {
        if (stat.isFile()) {
            record(files, name, path, stat, null);
        } else if (irregular.add(name)
                && !irregularBefore.contains(name)
                && !files.containsKey(name)
                && selects(name)) {
            // A name that was a file at the last scan is left out: a log's link dangles briefly at each rotation.
            source.reportNotRegularFile(name, stat);
        }
    }

    /** Returns true, and forgets the scan, if it has seen just what the one before saw. */
    boolean endIfUnchanged(Set<String> failed) {
        boolean unchanged =
                !hasChanges && seen == files.size() && failed.isEmpty() && irregular.equals(irregularBefore);
        if (unchanged) {
            forgetScan();
        }
        return unchanged;
    }

    /** Forgets which files the scan under way has seen. */
    void forgetScan() {
        files.values().forEach(file -> file.seen = false);
        irregular.clear();
        seen = 0;
    }

    /** Forgets the files that the scan has not seen, unless it could not look for them. */
    void dropUnseen(Set<String> failed) {
        files.values().removeIf(file -> !file.seen && !isHidden(file.name, failed));
        irregularBefore = Set.copyOf(irregular);
        irregular.clear();
    }

    /** Makes the scan incomplete for each log that may have a file among those that it could not look at. */
    void markIncomplete(Set<String> failed) {
        failures.keySet().retainAll(failed);
        for (String name : failed) {
            boolean mayPass = failures.merge(name, 1, Integer::sum) <= ScanStability.MAX_SCANS_TO_WAIT;
            RelatedFile related = related(new ScannedFile(name, source.settings().inputPath, NO_FILE, false));
            for (FollowedLog log : logs.all()) {
                boolean hidden = isHidden(log.key, Set.of(name))
                        || log.has(its -> its.isUnfinished() && isHidden(its.location.name(), Set.of(name)))
                        || (related != null && related.log().equals(log));
                if (hidden) {
                    log.stability.markIncomplete();
                } else if (mayPass) { // a rotated file may be anywhere, so all logs wait a few scans
                    log.stability.markUnstable();
                }
            }
        }
    }

    void scanEnded() {
        files.values().forEach(ScannedFile::scanEnded);
        seen = 0;
        hasChanges = false;
        logs.all().forEach(log -> log.besideTarget.values().forEach(ScannedFile::scanEnded));
    }

    /** The unmatched files that are new or have changed, or all unmatched files while a log may be rotating. */
    List<ScannedFile> unmatched() {
        boolean all = logs.all().stream().anyMatch(log -> log.stability.isRecentlyUnstable());
        List<ScannedFile> unmatched = seen();
        unmatched.removeIf(file -> !file.isUnmatched() || !(all || file.changed));
        return unmatched;
    }

    /** The files that this scan has seen, in the input folder and beside the targets of links. */
    List<ScannedFile> seen() {
        List<ScannedFile> all = new ArrayList<>(files.values());
        if (source.settings().followsLinks) {
            logs.all().forEach(log -> all.addAll(log.besideTarget.values()));
        }
        all.removeIf(file -> !file.seen);
        return all;
    }

    /** Tells whether the file is where this scan could not look. */
    boolean isHidden(ScannedFile file) {
        return isHidden(file.name, failures.keySet());
    }

    /**
     * Returns those of the files that are named after a log, oldest first. Such a file may be a copy of the log's live
     * file, so it is left undecided while that cannot be looked at.
     */
    List<RelatedFile> relatedFiles(List<ScannedFile> unmatched) {
        List<RelatedFile> relatedFiles = new ArrayList<>();
        for (ScannedFile file : unmatched) {
            RelatedFile related = file.isUnmatched() ? related(file) : null;
            if (related != null && (file.changed || related.log().stability.isRecentlyUnstable())) {
                ScannedFile live = files.get(related.log().key);
                file.undecided =
                        live == null ? isHidden(related.log().key, failures.keySet()) : live.undecided || !live.seen;
                relatedFiles.add(related);
            }
        }
        relatedFiles.removeIf(related -> related.file().undecided);
        relatedFiles.sort(RelatedFile.OLDEST_FIRST);
        return relatedFiles;
    }

    Collection<ScannedFile> all() {
        return files.values();
    }

    @Nullable
    ScannedFile get(String name, FollowedLog log) {
        return name.startsWith("/") ? log.besideTarget.get(name) : files.get(name);
    }

    void resolveLink(FollowedLog log) throws IOException {
        ScannedFile link = files.get(log.key);
        Stat stat = link == null ? null : source.disk().stat(link.path);
        if (link != null && stat != null && stat.kind() == Stat.FileType.LINK) {
            try {
                log.target = source.disk().realPath(link.path);
            } catch (NoSuchFileException e) {
                log.stability.markUnstable(); // its target has just been rotated
            }
        } else if (link != null && stat == null) {
            log.stability.markUnstable();
        }
    }

    /** If the log is a link, lists the folder of its target, where its rotated files are. */
    void listBesideTarget(FollowedLog log) throws IOException {
        resolveLink(log);
        Path folder = log.target == null ? null : log.target.getParent();
        boolean isThere = folder != null && source.disk().stat(folder) != null;
        boolean raced = folder != null && !isThere && files.containsKey(log.key);
        for (Path path : folder != null && isThere ? DiskFiles.list(source.disk(), folder) : List.<Path>of()) {
            Stat found = source.disk().stat(path);
            raced |= found == null;
            if (found != null && found.isFile() && !path.equals(log.target)) {
                record(log.besideTarget, "/" + path.toString().replaceFirst("^/", ""), path, found, log);
            }
        }
        if (raced) {
            log.stability.markUnstable();
        }
        log.besideTarget.values().removeIf(file -> !file.seen);
    }

    /** Relates a file to a log in another folder by name, unless its own folder has a log of the same name. */
    @Nullable
    RelatedFile relatedElsewhere(ScannedFile file, FollowedLog log) {
        String leaf = log.key.substring(RotatedName.folderOf(log.key).length());
        String folder = RotatedName.folderOf(file.name);
        if (logs.get(folder + leaf) != null) {
            return null;
        }
        return file.name.equals(folder + leaf)
                ? new RelatedFile(file, log, RotatedName.Relation.SIMILAR, logs)
                : namedAfter(leaf, file, log);
    }

    /** Finds the log that a file is named after: in its folder or, if the name has a number or date, in one above. */
    @Nullable
    RelatedFile related(ScannedFile file) {
        FollowedLog link = file.besideTargetOf;
        if (link != null) {
            return link.target == null ? null : namedAfter(FileNames.name(link.target), file, link);
        }
        RelatedFile similar = null;
        String own = RotatedName.folderOf(file.name);
        for (String folder = own; ; folder = RotatedName.folderOf(folder.substring(0, folder.length() - 1))) {
            for (RotatedName name : RotatedName.of(file.name.substring(folder.length()))) {
                FollowedLog log = logs.get(folder + name.base());
                boolean serial = name.relation() != RotatedName.Relation.SIMILAR;
                if (log != null && serial) {
                    return new RelatedFile(file, log, name.relation(), logs);
                } else if (serial && files.containsKey(folder + name.base())) {
                    return similar; // it belongs to a file that is not followed
                } else if (log != null && similar == null && folder.equals(own)) {
                    similar = new RelatedFile(file, log, name.relation(), logs);
                }
            }
            if (folder.isEmpty()) {
                return similar;
            }
        }
    }

    private @Nullable RelatedFile namedAfter(String leaf, ScannedFile file, FollowedLog log) {
        return RotatedName.of(FileNames.name(file.path)).stream()
                .filter(name -> name.base().equals(leaf))
                .findFirst()
                .map(name -> new RelatedFile(file, log, name.relation(), logs))
                .orElse(null);
    }

    private static boolean isHidden(String name, Set<String> failed) {
        return failed.stream()
                .anyMatch(prefix -> prefix.isEmpty() || name.equals(prefix) || name.startsWith(prefix + "/"));
    }

    private boolean selects(String name) {
        return source.settings().ownsFolderOf(name) && source.selects(name);
    }

    private void record(Map<String, ScannedFile> known, String name, Path path, Stat stat, @Nullable FollowedLog link) {
        ScannedFile file = known.get(name);
        if (file == null || file.stat.inode() != stat.inode()) {
            file = new ScannedFile(name, path, stat, link == null && selects(name));
            file.besideTargetOf = link;
            known.put(name, file);
        }
        file.observe(stat);
        seen += link == null ? 1 : 0;
        hasChanges |= file.changed;
    }
}
