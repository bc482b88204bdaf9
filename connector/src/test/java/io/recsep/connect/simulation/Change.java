package io.recsep.connect.simulation;

import java.util.Map;
import java.util.function.Function;

/** One change of names, which a power cut keeps or undoes as a whole: a file leaves a name, gets one, or both. */
final class Change {
    record Slot(Node folder, String name, String path) {
        Node occupant() {
            return folder.entries.get(name);
        }
    }

    final Node node;
    final Slot from;
    final Slot to;
    final Node replaced;
    final long changedBefore;
    boolean undone;

    /** Either slot may be null. */
    Change(Node node, Slot from, Slot to) {
        this.node = node;
        this.from = from;
        this.to = to;
        this.replaced = to == null ? null : to.occupant();
        this.changedBefore = node.changed;
    }

    void apply(Function<Node, Map<String, Node>> entries) {
        if (from != null) {
            entries.apply(from.folder).remove(from.name);
        }
        if (to != null) {
            entries.apply(to.folder).put(to.name, node);
        }
    }

    boolean touches(Node folder) {
        return (from != null && from.folder.equals(folder)) || (to != null && to.folder.equals(folder));
    }

    /**
     * Tells whether this cannot be durable without an earlier change. A rename over a name does not need the rename
     * before it, unless it is synced.
     */
    boolean needs(Change earlier, boolean synced) {
        boolean makesMyFolder = from != null && to != null && earlier.node.equals(to.folder);
        boolean sameTarget = to != null && (to.equals(earlier.from) || (synced && to.equals(earlier.to)));
        boolean sameSource = from != null && from.equals(earlier.to);
        boolean emptiesMe = to == null && earlier.touches(node);
        boolean madeParent = earlier.node.isFolder() && node.isFolder() && touches(earlier.node);
        return makesMyFolder || sameTarget || sameSource || emptiesMe || madeParent;
    }
}
