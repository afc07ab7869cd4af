/** The numbers by which an atlas sees a sub-episode. */
@NullMarked
package org.rhythmdesk.rhythm.features;

import org.jspecify.annotations.NullMarked;
