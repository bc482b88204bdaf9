package io.recsep.connect.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What has happened under one name: the versions that were dropped, cleaned up and published. */
final class History {
    /** It counts unless a power cut has undone the change. */
    record Event(Content content, Change change) {}

    final String name;
    final List<Content> dropped = new ArrayList<>();
    final List<Event> cleaned = new ArrayList<>();
    final List<Event> published = new ArrayList<>();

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

    /** Once: what was published is what was dropped, in order, perhaps with some left out. */
    void requireOnce() {
        int next = 0;
        for (Content content : standing(published)) {
            while (next < dropped.size() && !same(dropped.get(next), content)) {
                next++;
            }
            Run.require(
                    next++ < dropped.size(),
                    "Once: %s was dropped as %s and published as %s",
                    name,
                    dropped,
                    standing(published));
        }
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
