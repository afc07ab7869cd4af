/** Screenshots and flat scans. {@link org.rhythmdesk.io.picture.PictureSheet} finds the rows in one. */
@NullMarked
package org.rhythmdesk.io.picture;

import org.jspecify.annotations.NullMarked;
