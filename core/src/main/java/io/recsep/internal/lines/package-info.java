/**
 * Finds where lines end, and writes lines with their own endings or others. May use {@code charset} and {@code util}.
 * Start at {@link io.recsep.internal.lines.LineScanner}.
 *
 * <p>To add a separator rule:
 *
 * <ol>
 *   <li>In {@code SeparatorRule}, add a {@code RuleType} and list it in {@code parse}. Check {@code format}, {@code
 *       withQuote} and {@code expectsControls}. The rule's text is hashed into file ids and sent in the {@code
 *       recsep.rule} header, so it can never change.
 *   <li>Give it a finder in {@code EndingFinder.of}: a {@code ListFinder}, or a new subclass of {@code EndingFinder}.
 *   <li>Check the switches that would silently take their default: {@code InsertedLines.split}, {@code
 *       InspectedInput.sameInEveryCodePage} and {@code TextFile.defaultEnding}.
 *   <li>If its lines have no ending, handle it like {@code FIXED} in {@code NewVersionWriter}, {@code FileAssembler},
 *       {@code SourceSettings}, {@code StartAtEnd} and {@code DetectEnding}. If it depends on the whole file, follow
 *       the uses of {@code DOMINANT}.
 *   <li>Add its name to {@code SeparatorParser.WORDS}, so that a typo is refused, and to the help in {@code
 *       ReadOptions}, {@code ReadFlags}, {@code SourceConfigDef}, {@code DetectEnding} and docs/.
 *   <li>Add it to {@code LineScannerTest.rules}, and as a regex to that test's model, {@code PlainSplitter}. Add it
 *       to the rules in {@code RoundTripTest}, {@code ScannerFuzz} and smt's {@code Sample}, and regenerate settings.md.
 * </ol>
 */
@NullMarked
package io.recsep.internal.lines;

import org.jspecify.annotations.NullMarked;
