/** What tasks show over JMX. The bean and attribute names are public; these classes are not. */
@NullMarked
package io.recsep.connect.internal.metrics;

import org.jspecify.annotations.NullMarked;
