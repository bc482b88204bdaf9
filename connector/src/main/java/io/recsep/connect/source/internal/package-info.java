/** What both ways of reading share: the settings, the scans, and the flow of records to Connect. Not public API. */
@NullMarked
package io.recsep.connect.source.internal;

import org.jspecify.annotations.NullMarked;
