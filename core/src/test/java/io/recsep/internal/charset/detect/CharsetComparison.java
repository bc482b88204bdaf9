package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.charset.detect.Detection.Basis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mozilla.universalchardet.UniversalDetector;

/** Prints the table in docs/charsets.md. It needs uchardet on the PATH, so it runs only when it is named. */
class CharsetComparison {
    private record Outcome(Specimen specimen, boolean ours, boolean weak, boolean uchardet, boolean junivers) {}

    @Test
    void printTable(@TempDir Path folder) throws Exception {
        List<Outcome> outcomes = new ArrayList<>();
        for (Specimen specimen : Specimen.all()) {
            Detection detection = Detections.detect(specimen.bytes());
            outcomes.add(new Outcome(
                    specimen,
                    specimen.text().equals(Detections.read(specimen.bytes())),
                    detection.basis() == Basis.WEAK_GUESS,
                    readsRight(specimen, uchardet(Files.write(folder.resolve("sample"), specimen.bytes()))),
                    readsRight(specimen, juniversalchardet(specimen.bytes()))));
        }
        Map<String, List<Outcome>> rows = new LinkedHashMap<>();
        outcomes.forEach(outcome -> rows.computeIfAbsent(outcome.specimen.group(), unused -> new ArrayList<>())
                .add(outcome));
        outcomes.forEach(outcome -> rows.computeIfAbsent(
                        "all, " + outcome.specimen.shape().name().toLowerCase(Locale.ROOT), unused -> new ArrayList<>())
                .add(outcome));
        rows.put("all", outcomes);

        System.out.println("| samples | files | recsep | uchardet | juniversalchardet |\n|---|--:|--:|--:|--:|");
        rows.forEach((name, row) -> System.out.printf(
                "| %s | %d | %d | %d | %d |%n",
                name,
                row.size(),
                row.stream().filter(Outcome::ours).count(),
                row.stream().filter(Outcome::uchardet).count(),
                row.stream().filter(Outcome::junivers).count()));
        System.out.println(
                "weak guesses: " + outcomes.stream().filter(Outcome::weak).count());
        outcomes.stream()
                .filter(outcome -> !outcome.ours)
                .forEach(miss -> System.out.printf(
                        "misread%s: %s %s in %s%n",
                        miss.weak ? " as a weak guess" : "",
                        miss.specimen.language(),
                        miss.specimen.shape(),
                        miss.specimen.charset()));
    }

    /** A detector that names nothing, or nothing that Java has, gets the same fallback as ours. */
    private static boolean readsRight(Specimen specimen, String answer) {
        String name = answer.replace("MAC-CENTRALEUROPE", "x-MacCentralEurope")
                .replaceFirst("^MAC-?CYRILLIC", "x-MacCyrillic")
                .replace("UHC", "x-windows-949");
        return new String(specimen.bytes(), CharsetNames.lookup(name).orElse(CharsetChoice.AUTO.fallback()))
                .equals(specimen.text());
    }

    private static String uchardet(Path file) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("uchardet", file.toString()).start();
        String answer = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(process.waitFor()).as("uchardet's exit status").isZero();
        return answer;
    }

    private static String juniversalchardet(byte[] bytes) {
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(bytes);
        detector.dataEnd();
        return String.valueOf(detector.getDetectedCharset());
    }
}
