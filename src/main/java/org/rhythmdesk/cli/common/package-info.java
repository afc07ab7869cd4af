/** What all commands share: their base class, common options, progress and the reporting of refused files. */
@NullMarked
package org.rhythmdesk.cli.common;

import org.jspecify.annotations.NullMarked;
