/** Turns each sub-episode's cluster into a suggestion, lets a few safety rules outrank it, and words the evidence. */
@NullMarked
package org.rhythmdesk.analysis.suggestions;

import org.jspecify.annotations.NullMarked;
