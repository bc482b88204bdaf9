package io.recsep.bench;

import java.util.List;

/** Draws the rows that have a target as an SVG bar chart. */
final class Chart {
    private static final int ROW_HEIGHT = 46;
    private static final int LEFT = 340;
    private static final int LONGEST_BAR = 340;

    private Chart() {}

    static String of(List<Row> all) {
        List<Row> rows = all.stream().filter(row -> row.target() > 0).toList();
        double scale = LONGEST_BAR / rows.stream().mapToDouble(Row::ratio).max().orElse(1);
        int bottom = 16 + rows.size() * ROW_HEIGHT;
        StringBuilder svg = new StringBuilder("""
                <svg xmlns="http://www.w3.org/2000/svg" width="740" height="%d" font-family="sans-serif" font-size="13">
                <rect width="100%%" height="100%%" fill="white"/>
                """.formatted(bottom + 24));
        int top = 12;
        for (Row row : rows) {
            long width = Math.round(row.ratio() * scale);
            svg.append("""
                    <text x="12" y="%d">%s</text><text x="12" y="%d" fill="#666">%s</text>
                    """.formatted(top + 13, row.work(), top + 29, row.peer()).replace("`", ""));
            svg.append("""
                    <rect x="%d" y="%d" width="%d" height="26" fill="#2a6f97"/><text x="%d" y="%d">%s</text>
                    """.formatted(LEFT, top + 3, width, LEFT + width + 6, top + 21, Row.times(row.ratio())));
            top += ROW_HEIGHT;
        }
        long peer = LEFT + Math.round(scale);
        return svg + """
                <path d="M%d 6V%d" stroke="#c44536" stroke-dasharray="4 3"/>
                <text x="%d" y="%d" fill="#c44536" text-anchor="middle">the peer's speed</text>
                </svg>
                """.formatted(peer, bottom - 4, peer, bottom + 12);
    }
}
