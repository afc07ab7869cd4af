/** What all long or fallible work shares: progress, cancellation and the errors that a user can cause. */
@NullMarked
package org.rhythmdesk.task;

import org.jspecify.annotations.NullMarked;
