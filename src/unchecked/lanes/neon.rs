//! The shuffles of NEON, where one instruction looks up sixteen bytes in a table of 64.

use core::arch::aarch64::*;

use super::CHUNK_LEN;
use super::shuffles::Shuffles;
use crate::unchecked::{arrays, arrays_mut};

/// This module is compiled only for targets with NEON.
#[derive(Clone, Copy)]
pub(super) struct Neon;

impl Shuffles for Neon {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]) {
        for (bytes, into) in arrays::<_, 16>(bytes).iter().zip(arrays_mut::<_, 16>(into)) {
            // SAFETY: the target has the instructions, and each access covers one array.
            unsafe {
                let (mut index, mut found) = (vld1q_u8(bytes.as_ptr()), vdupq_n_u8(0));
                for quarter in arrays::<_, 64>(table) {
                    // An index past the quarter leaves its byte as it was.
                    found = vqtbx4q_u8(found, vld1q_u8_x4(quarter.as_ptr()), index);
                    index = vsubq_u8(index, vdupq_n_u8(64));
                }
                vst1q_u8(into.as_mut_ptr(), found);
            }
        }
    }

    #[inline(always)]
    fn bytes_at(self, places: &[u8; 8], bytes: &[u8; 8], into: &mut [u8; 8]) {
        // SAFETY: the target has the instructions, and each access covers one array.
        unsafe {
            vst1_u8(into.as_mut_ptr(), vtbl1_u8(vld1_u8(bytes.as_ptr()), vld1_u8(places.as_ptr())));
        }
    }

    #[inline(always)]
    fn offsets_of(self, places: &[u8; 8], base: u16, into: &mut [u16; 8]) {
        // SAFETY: the target has the instructions, and each access covers one array.
        unsafe {
            vst1q_u16(into.as_mut_ptr(), vaddw_u8(vdupq_n_u16(base), vld1_u8(places.as_ptr())))
        }
    }

    #[inline(always)]
    fn spans_at(self, places: &[u8; 8], boundaries: &[u16; 9], into: &mut [[u16; 2]; 8]) {
        // SAFETY: the target has the instructions, and each access lies in its array.
        unsafe {
            // Place `p` stands for the bytes `2p` and `2p + 1`.
            let places = vmovl_u8(vld1_u8(places.as_ptr()));
            let bytes = vreinterpretq_u8_u16(vmlaq_n_u16(vdupq_n_u16(0x100), places, 0x202));
            let from = |first: &[u16]| {
                vreinterpretq_u16_u8(vqtbl1q_u8(vld1q_u8(first.as_ptr().cast()), bytes))
            };
            vst2q_u16(
                into.as_mut_ptr().cast(),
                uint16x8x2_t(from(boundaries), from(&boundaries[1..])),
            );
        }
    }
}
