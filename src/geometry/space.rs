//! The spaces that coordinates are counted in. Each is a type, so that they cannot be mixed by mistake.

use std::fmt::Debug;

pub(crate) trait Space: Copy + Debug + Default + PartialEq {}

/// Where a figure is: y is up, and a flat figure has z = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct World;

/// A node of a tree of summaries, along the node's own axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Local;

/// The picture plane: the world as the camera sees it, with y up and z towards the viewer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Plane;

/// The page, in px (96 to the inch) from its top left corner, with y down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Px;

impl Space for World {}
impl Space for Local {}
impl Space for Plane {}
impl Space for Px {}
