/** The Atlas view: the workspace's map, its clusters, the gallery that labels them, and retraining. */
@NullMarked
package org.rhythmdesk.ui.atlas;

import org.jspecify.annotations.NullMarked;
