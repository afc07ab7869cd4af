/** What every trainer shares: the loop with its validation, learning curve and checkpoints. */
@NullMarked
package org.rhythmdesk.training.run;

import org.jspecify.annotations.NullMarked;
