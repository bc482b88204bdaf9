/** Kafka Connect transforms and predicates on tagged lines. They work on either side, and keep no state. */
@NullMarked
package io.recsep.smt;

import org.jspecify.annotations.NullMarked;
