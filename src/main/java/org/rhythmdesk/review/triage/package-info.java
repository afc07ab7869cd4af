/** The order of the worklist: how urgent an episode is, and where a patient's plan moves it. */
@NullMarked
package org.rhythmdesk.review.triage;

import org.jspecify.annotations.NullMarked;
