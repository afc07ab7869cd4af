/** A patient's history, identity and plan. */
@NullMarked
package org.rhythmdesk.ui.review.patient;

import org.jspecify.annotations.NullMarked;
