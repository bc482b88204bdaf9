package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One answer of Prometheus' JMX exporter, parsed. */
record Scrape(Map<Series, Double> values) {
    /** The type is {@code counter} or {@code gauge}, as the exporter declares it. */
    record Series(String name, String type, Map<String, String> labels) {}

    private static final Pattern SAMPLE = Pattern.compile("(\\w+)(\\{.*})? (\\S+)");
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"((?:[^\"\\\\]|\\\\.)*)\"");

    static Scrape of(String address) throws IOException {
        String text;
        try (InputStream in = URI.create("http://" + address + "/metrics")
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            text = new String(in.readAllBytes(), UTF_8);
        }
        Map<String, String> types = new HashMap<>();
        Map<Series, Double> values = new HashMap<>();
        for (String line : text.lines().toList()) {
            Matcher sample = SAMPLE.matcher(line);
            if (line.startsWith("# TYPE ")) {
                String[] words = line.split(" ", -1);
                types.put(words[2], words[3]);
            } else if (sample.matches()) {
                String name = sample.group(1);
                values.put(new Series(name, types.get(name), labelsIn(line)), Double.valueOf(sample.group(3)));
            }
        }
        return new Scrape(values);
    }

    /** Each {@code name="value"} in a sample or in a PromQL selector. */
    static Map<String, String> labelsIn(String text) {
        Map<String, String> labels = new TreeMap<>();
        LABEL.matcher(text)
                .results()
                .forEach(label -> labels.put(label.group(1), label.group(2).replaceAll("\\\\(.)", "$1")));
        return labels;
    }

    /** The series whose names start so. */
    Map<Series, Double> startingWith(String prefix) {
        Map<Series, Double> chosen = new HashMap<>(values);
        chosen.keySet().removeIf(series -> !series.name().startsWith(prefix));
        return chosen;
    }
}
