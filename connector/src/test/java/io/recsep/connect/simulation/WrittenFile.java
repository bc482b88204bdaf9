package io.recsep.connect.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a program wrote to a log between two rotations, and what the source tasks have had of it. */
final class WrittenFile {
    final List<String> lines = new ArrayList<>();

    /** The tasks that have sent from it, or read it under the log's name, though it was empty. */
    final Set<Machine> openers = new HashSet<>();

    /** The tasks that have had one of its lines, or have listed it under a rotated name. */
    final Set<Machine> readers = new HashSet<>();

    /** The ids that it was sent under, and the task that first used each. */
    final Map<String, Machine> ids = new HashMap<>();

    Node node;
    String path;

    /** How often its log had been said to have no offset when its rotation began. */
    long warningsBeforeRotation = Long.MAX_VALUE;

    /** It was sent under its rotated name, as a log of its own. */
    boolean strayed;

    /** Its copy lacks lines that were written before the truncation, and may be too short to be known by. */
    boolean wasCutShort;

    /** It was rotated with nothing but a header. */
    boolean hasOnlyHeader;

    /** No task can read it by a name any more. */
    boolean outOfReach;

    /** It was out of reach, with none of it sent, when one of its {@link #readers} stopped cleanly. */
    boolean wasGivenUp;

    /** A task that had no offset of it gave it a second id, and nothing could have told that task the first. */
    boolean mayRepeat;

    WrittenFile(Node node, String path) {
        this.node = node;
        this.path = path;
    }
}
