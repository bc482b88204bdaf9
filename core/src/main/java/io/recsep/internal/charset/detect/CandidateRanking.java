package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.CharsetNames;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes one sample in each candidate charset, and ranks the resulting texts by cost. */
final class CandidateRanking {
    /** A winner that leads by less is a weak guess. */
    private static final double CLEAR_LEAD = 5;

    private static final int PREVIEW_BYTES = 160;
    /** A candidate that costs this much more than the best, on the preview, is not scored on the whole sample. */
    private static final double MAX_PREVIEW_DEFICIT = 80;
    /** Non-Latin text seldom has just one or two non-ASCII bytes; damaged Latin text often has. */
    private static final double FEW_BYTES_NON_LATIN_COST = 10;

    private final byte[] bytes;
    private final LanguageScorer scorer;
    private final boolean fewNonAscii;
    private final Map<String, Ranked> byText = new LinkedHashMap<>();
    private double leastCost = Double.POSITIVE_INFINITY;

    /** One decoded text, with the likeliest of the charsets that give it. */
    static final class Ranked {
        final DecodedSample sample;
        Charset charset;
        double cost = Double.POSITIVE_INFINITY;

        private Ranked(DecodedSample sample, Charset charset) {
            this.sample = sample;
            this.charset = charset;
        }
    }

    CandidateRanking(PhraseSelector phrases) {
        this(phrases.selected(), new LanguageScorer(phrases.context()));
    }

    private CandidateRanking(byte[] bytes, LanguageScorer scorer) {
        this.bytes = bytes;
        this.scorer = scorer;
        this.fewNonAscii = PhraseSelector.countNonAscii(bytes) < 3;
    }

    /** Adds the candidates. On a long sample, a preview of its start first drops the hopeless ones, to save work. */
    void addAll(List<CandidateCharset> candidates) {
        if (bytes.length <= 2 * PREVIEW_BYTES) {
            candidates.forEach(this::add);
            return;
        }
        CandidateRanking preview = new CandidateRanking(Arrays.copyOf(bytes, PREVIEW_BYTES), scorer);
        double[] costs = candidates.stream().mapToDouble(preview::add).toArray();
        for (int i = 0; i < costs.length; i++) {
            if (costs[i] <= preview.leastCost + MAX_PREVIEW_DEFICIT) {
                add(candidates.get(i));
            }
        }
    }

    /** Returns the candidate's cost. Of charsets that give the same text at about the same cost, the first is named. */
    double add(CandidateCharset candidate) {
        Charset charset = CharsetNames.lookup(candidate.charsetName).orElse(null);
        if (charset == null) {
            return Double.POSITIVE_INFINITY;
        }
        String text = SampleDecoder.decodeWhole(bytes, charset);
        Ranked entry = byText.computeIfAbsent(text, unused -> new Ranked(DecodedSample.of(text), charset));
        DecodedSample sample = entry.sample;
        double cost = sample.layoutCost() + scorer.cost(sample.words(), candidate);
        if (fewNonAscii && !sample.allLatin()) {
            cost += FEW_BYTES_NON_LATIN_COST;
        }
        if (cost < entry.cost - 1) {
            entry.charset = charset;
        }
        entry.cost = Math.min(entry.cost, cost);
        leastCost = Math.min(leastCost, cost);
        return cost;
    }

    /** The candidate's cost if its script is known to be in use, however few the non-ASCII bytes are. */
    double costInAnyScript(CandidateCharset candidate) {
        String text = SampleDecoder.decodeWhole(bytes, Charset.forName(candidate.charsetName));
        DecodedSample sample = DecodedSample.of(text);
        return sample.layoutCost() + scorer.cost(sample.words(), candidate);
    }

    /** Whether the text that this charset gives is about as likely as the best. */
    boolean isClose(Charset charset) {
        Ranked entry = byText.get(SampleDecoder.decodeWhole(bytes, charset));
        return entry != null && entry.cost < leastCost + CLEAR_LEAD / 2;
    }

    /** The text with the lowest cost. Null only if this Java runtime has none of the candidates. */
    @Nullable
    Ranked winner() {
        return bestExcept(null);
    }

    boolean hasClearLead(Ranked winner) {
        Ranked second = bestExcept(winner);
        return second == null || second.cost - winner.cost >= CLEAR_LEAD;
    }

    boolean allDecodeAlike() {
        return byText.size() == 1;
    }

    double gibberishShare(Ranked entry) {
        return scorer.gibberishShare(entry.sample.words());
    }

    private @Nullable Ranked bestExcept(@Nullable Ranked excluded) {
        Ranked best = null;
        for (Ranked entry : byText.values()) {
            if (!entry.equals(excluded) && (best == null || entry.cost < best.cost)) {
                best = entry;
            }
        }
        return best;
    }
}
