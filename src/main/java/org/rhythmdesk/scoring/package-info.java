/** Matches detected beats with reference beats. Training and evaluation both score this way. */
@NullMarked
package org.rhythmdesk.scoring;

import org.jspecify.annotations.NullMarked;
