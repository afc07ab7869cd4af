/** MATLAB's MAT files of versions 5 to 7.3, and the EEGLAB data sets that are stored in them. */
@NullMarked
package org.rhythmdesk.io.matlab;

import org.jspecify.annotations.NullMarked;
