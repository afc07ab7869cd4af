/** Why a patient has a monitor, and which of their alerts matter most. */
@NullMarked
package org.rhythmdesk.review.plans;

import org.jspecify.annotations.NullMarked;
