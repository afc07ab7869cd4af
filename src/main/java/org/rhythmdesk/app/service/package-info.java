/** Imports what arrives and sends what is final, without a window. */
@NullMarked
package org.rhythmdesk.app.service;

import org.jspecify.annotations.NullMarked;
