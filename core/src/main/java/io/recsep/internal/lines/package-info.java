/**
 * Finds where lines end, and writes lines with their own endings or others. May use {@code charset}, {@code regex} and
 * {@code util}. Start at {@link io.recsep.internal.lines.LineScanner}.
 *
 * <p>A rule's finder is wrapped by {@code EscapeFinder}, then {@code QuoteFinder}, then {@code RecordFinder}, as far as
 * the rule has an escape, a quote and a start pattern.
 *
 * <p>To add a separator rule:
 *
 * <ol>
 *   <li>In {@code SeparatorRule}, add a {@code RuleType} and list it in {@code parse}. Check {@code format}, the {@code
 *       with} methods and {@code expectsControls}, and make {@code allowsBlocks} false for it. The rule's text is
 *       hashed into file ids and stored in offsets, so it can never change.
 *   <li>Give it a finder in {@code EndingFinder.ofLines}: a {@code ListFinder}, or a new subclass of {@code
 *       EndingFinder}. What it needs to resume goes into free bits of {@code StateBits}.
 *   <li>If a file's head decides it, add it to {@code ResolvedRule}, and spell the result in a way that no separator
 *       can be. If the whole file does, follow the uses of {@code DOMINANT}. {@code DetectEnding} refuses both kinds.
 *   <li>Check the switches that would silently take their default, in {@code InsertedLines} and {@code
 *       InspectedInput.sameInEveryCodePage}. If its lines have no ending, follow the uses of {@code FIXED}.
 *   <li>Add its name to the help in {@code ReadOptions}, {@code ReadFlags}, {@code SourceConfigDef}, {@code
 *       DetectEnding} and docs/. Leave {@code SeparatorParser.WORDS} alone: literals near the name must keep working.
 *   <li>Add it to {@code LineScannerTest.rules}, and as a regex to that test's model, {@code PlainSplitter}. Add it
 *       to the rules in {@code RoundTripTest}, {@code ScannerFuzz} and smt's {@code Sample}, and regenerate settings.md.
 * </ol>
 */
@NullMarked
package io.recsep.internal.lines;

import org.jspecify.annotations.NullMarked;
