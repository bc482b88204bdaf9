package io.recsep.connect.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What has happened under one name: the versions that were dropped, cleaned up and published. */
final class History {
    /** It counts unless a power cut has undone the change. */
    @SuppressWarnings("ArrayRecordComponent") // events are never compared
    record Event(Content content, Change change, byte[] bytes) {
        Event(Content content, Change change) {
            this(content, change, change.node.bytes);
        }

        /** The folder of the partition that a published file came from. */
        String partition() {
            return change.from.path().replaceFirst(".*/sink/([^/]+)/.*", "$1");
        }
    }

    final String name;
    final List<Content> dropped = new ArrayList<>();
    final List<Event> cleaned = new ArrayList<>();
    final List<Event> published = new ArrayList<>();

    /** Versions that an operator's doing has kept from the sink. */
    final List<Content> writtenOff = new ArrayList<>();

    /** What has to end up in the output folder; null if its owner has taken it back. */
    Content awaited;

    /** How that version got this name, if it was the source that gave it back. */
    Change putBackBy;

    History(String name) {
        this.name = name;
    }

    void drop(Content content) {
        dropped.add(content);
        awaited = content;
        putBackBy = null;
    }

    /** Returns the version with these bytes, or null. */
    Content identify(byte[] bytes) {
        return dropped.stream()
                .filter(content -> Arrays.equals(content.bytes(), bytes))
                .findFirst()
                .orElse(null);
    }

    /** Returns the version that has these bytes under the one conversion or under the other, or null. */
    Content identifyOutput(byte[] bytes) {
        return dropped.stream()
                .filter(content -> Arrays.equals(content.bytes(), bytes) || Arrays.equals(content.converted(), bytes))
                .findFirst()
                .orElse(null);
    }

    /** How often these publishes go back in what was dropped. Under Once they never do, though they may skip some. */
    int stepsBack(List<Event> events) {
        int steps = 0;
        int next = 0;
        for (Content content : standing(events)) {
            int found = indexOf(content, next);
            steps += found < 0 ? 1 : 0;
            next = (found < 0 ? indexOf(content, 0) : found) + 1;
        }
        return steps;
    }

    private int indexOf(Content content, int from) {
        return IntStream.range(from, dropped.size())
                .filter(index -> same(dropped.get(index), content))
                .findFirst()
                .orElse(-1);
    }

    static List<Content> standing(List<Event> events) {
        return events.stream()
                .filter(event -> !event.change.undone)
                .map(Event::content)
                .toList();
    }

    static long count(List<Content> contents, Content wanted) {
        return contents.stream().filter(content -> same(content, wanted)).count();
    }

    static boolean same(Content one, Content other) {
        return one.text().equals(other.text());
    }
}
