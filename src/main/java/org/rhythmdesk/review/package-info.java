/** What a review is made of: episodes, decisions and verdicts as values, and the rules that order and combine them. */
@NullMarked
package org.rhythmdesk.review;

import org.jspecify.annotations.NullMarked;
