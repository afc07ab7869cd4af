/** What the denoising methods share: their names, and the estimate that each returns. */
@NullMarked
package org.rhythmdesk.denoise.estimate;

import org.jspecify.annotations.NullMarked;
