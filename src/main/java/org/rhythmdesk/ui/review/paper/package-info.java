/** What is drawn on an episode's ECG paper, and how. */
@NullMarked
package org.rhythmdesk.ui.review.paper;

import org.jspecify.annotations.NullMarked;
