/**
 * {@code file.mode=follow}: sends growing logs through their rotations. May use {@code source.internal}, {@code scan}
 * and {@code emit}. Start at {@link io.recsep.connect.source.internal.follow.FollowFeed}.
 */
@NullMarked
package io.recsep.connect.source.internal.follow;

import org.jspecify.annotations.NullMarked;
