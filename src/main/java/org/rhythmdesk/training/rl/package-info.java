/** Reinforcement learning for episodes of a fixed length with continuous actions. */
@NullMarked
package org.rhythmdesk.training.rl;

import org.jspecify.annotations.NullMarked;
