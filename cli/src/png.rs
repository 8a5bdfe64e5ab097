//! From our own SVG to PNG, with fonts built in, so that every machine gives the same image.

use anyhow::{Context, Result, ensure};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

/// Sharp enough for slides.
const SCALE: f32 = 2.0;
const MAX_PIXELS: f32 = 64e6;

pub fn render(svg: &str) -> Result<Vec<u8>> {
    let fonts = FontdbResolver::new(|| {
        let mut fonts = fontdb::Database::new();
        // Labels are measured for a narrow serif. The sans has the symbols that it lacks.
        for font in [dejavu::serif_condensed::regular(), dejavu::serif_condensed::italic(), dejavu::sans::regular()] {
            fonts.load_font_data(font.to_vec());
        }
        let serif = fonts.faces().flat_map(|face| &face.families).map(|(name, _)| name.clone()).next();
        fonts.set_serif_family(serif.unwrap_or_default());
        fonts
    });
    let tree = Tree::from_str(svg, &Options::default(), &Resolvers { font: &fonts, ..Resolvers::default() })?;
    let [width, height] = [tree.size().width(), tree.size().height()].map(|length| (length * SCALE).ceil());
    ensure!(width * height <= MAX_PIXELS, "the image would pass the limit of 64 million pixels; export it as SVG");
    let mut image = Pixmap::new(width as u32, height as u32).context("the image is empty")?;
    resvg::render(&tree, Transform::from_scale(SCALE, SCALE), &mut image.as_mut());
    Ok(image.encode_png()?)
}
