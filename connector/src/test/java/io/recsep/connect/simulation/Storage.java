package io.recsep.connect.simulation;

import io.recsep.connect.simulation.Change.Slot;
import io.recsep.internal.io.Stat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The file systems that all machines share; each folder under the root is one. It tells what is visible from what is
 * durable, and has no faults of its own: {@link MountedDisk} adds those.
 */
final class Storage {
    boolean wasRenumbered;

    private final Run run;
    private final Node root = new Node(true, 0, 1);
    private final List<Node> nodes = new ArrayList<>(List.of(root));
    private final List<Change> unsynced = new ArrayList<>();
    private long inodes = 1;

    Storage(Run run) {
        this.run = run;
    }

    Node find(String path) {
        Node node = root;
        for (int start = 1; start < path.length() && node != null; ) {
            int slash = path.indexOf('/', start);
            int end = slash < 0 ? path.length() : slash;
            node = node.isFolder() ? node.entries.get(path.substring(start, end)) : null;
            start = end + 1;
        }
        return node;
    }

    /** Returns null if the parent is no folder. */
    Slot slot(String path) {
        int slash = path.lastIndexOf('/');
        Node folder = find(path.substring(0, slash));
        return folder == null || !folder.isFolder() ? null : new Slot(folder, path.substring(slash + 1), path);
    }

    /** The files below a folder, by their paths from there. */
    Map<String, Node> files(String folder) {
        Map<String, Node> files = new TreeMap<>();
        collect(find(folder), "", files);
        return files;
    }

    /** For a trace: shows each file's inode and size. */
    Object sizes(String folder) {
        return new Object() {
            @Override
            public String toString() {
                return files(folder).entrySet().stream()
                        .map(file -> file.getKey() + " #" + file.getValue().inode + " " + file.getValue().bytes.length)
                        .toList()
                        .toString();
            }
        };
    }

    Node newNode(boolean folder) {
        Node node = new Node(folder, run.nanos(), ++inodes);
        nodes.add(node);
        return node;
    }

    Change change(Node node, Slot from, Slot to) {
        Change change = new Change(node, from, to);
        change.apply(folder -> folder.entries);
        node.changed = run.nanos();
        node.beforeLastWrite = null;
        for (Slot slot : Arrays.asList(from, to)) {
            if (slot != null) {
                slot.folder().modified = node.changed;
            }
        }
        unsynced.add(change);
        return change;
    }

    void sync(Node node) {
        if (node.isFolder()) {
            persist(change -> change.touches(node), true);
        } else {
            node.sync();
        }
    }

    /** Another program renames, creates (from null) or deletes (to null), and syncs that one change. */
    void changeDurably(Node node, String from, String to) {
        if (to != null && slot(to) == null) {
            makeFolder(to.substring(0, to.lastIndexOf('/')));
        }
        Change change = change(node, from == null ? null : slot(from), to == null ? null : slot(to));
        persist(change::equals, true);
    }

    void makeFolder(String path) {
        changeDurably(newNode(true), null, path);
    }

    /** Another program puts a new, synced file under a name. */
    Node put(String path, byte[] content) {
        Node file = newNode(false);
        file.bytes = content;
        file.sync();
        changeDurably(file, null, path);
        return file;
    }

    /** Puts another file system in the place of one, and returns that. */
    Node mount(String volume, Node other) {
        root.durableEntries.put(volume, other);
        return root.entries.put(volume, other);
    }

    void cutPower() {
        int share = run.pick(2, 3, 1000);
        persist(change -> run.oneIn(share), false);
        for (int index = unsynced.size() - 1; index >= 0; index--) {
            Change lost = unsynced.remove(index);
            lost.undone = true;
            lost.node.changed = Math.max(lost.changedBefore, lost.node.modified);
            run.trace(
                    "undone: %s -> %s",
                    lost.from == null ? "" : lost.from.path(), lost.to == null ? "" : lost.to.path());
        }
        for (Node node : nodes) {
            if (node.isFolder()) {
                node.entries.clear();
                node.entries.putAll(node.durableEntries);
            } else {
                node.losePower(run);
            }
        }
    }

    void renumberInodes() {
        wasRenumbered = true;
        for (Node node : nodes) {
            node.inode = ++inodes;
            Stat old = node.beforeLastWrite; // a cache may still show it, but not with the former mount's number
            node.beforeLastWrite = old == null
                    ? null
                    : new Stat(old.kind(), old.size(), old.modifiedNanos(), old.changedNanos(), node.inode);
        }
    }

    /** Makes the chosen changes durable, with those that they need. */
    private void persist(Predicate<Change> chosen, boolean synced) {
        List<Change> kept = new ArrayList<>();
        for (int index = unsynced.size() - 1; index >= 0; index--) {
            Change change = unsynced.get(index);
            if (chosen.test(change) || kept.stream().anyMatch(later -> later.needs(change, synced))) {
                kept.add(0, unsynced.remove(index));
            }
        }
        kept.forEach(change -> change.apply(folder -> folder.durableEntries));
    }

    private static void collect(Node folder, String prefix, Map<String, Node> files) {
        if (folder != null) {
            folder.entries.forEach((name, node) -> {
                if (node.isFolder()) {
                    collect(node, prefix + name + "/", files);
                } else {
                    files.put(prefix + name, node);
                }
            });
        }
    }
}
