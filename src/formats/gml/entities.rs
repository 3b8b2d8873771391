//! GML writes what is not ASCII, and its own quote, as HTML does.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;

/// The names of ISO 8859-1's characters from U+00A0 on.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

const MAX_ENTITY: usize = 12;

/// An `&` that starts no known entity stays, as in `AT&T`.
pub fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((plain, rest)) = text.split_once('&') else {
        return text.into();
    };
    let mut result = plain.to_owned();
    for piece in rest.split('&') {
        let entity = piece.split_once(';');
        match entity.and_then(|(name, after)| Some((character(name)?, after))) {
            Some((character, after)) => {
                result.push(character);
                result += after;
            }
            None => {
                result.push('&');
                result += piece;
            }
        }
    }
    result.into()
}

fn character(name: &str) -> Option<char> {
    if name.len() > MAX_ENTITY {
        return None;
    }
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => number.parse(),
        };
        return char::from_u32(code.ok()?).filter(|&character| character != '\0');
    }
    if let Some(text) = resolve_xml_entity(name) {
        return text.chars().next();
    }
    let mut named = ('\u{a0}'..).zip(LATIN_1.split(' '));
    let (character, _) = named.find(|(_, entity)| *entity == name)?;
    Some(character)
}

#[cfg(test)]
mod tests {
    use super::unescaped;

    #[test]
    fn known_entities_are_replaced_once_and_the_rest_stays() {
        assert_eq!(unescaped("&nbsp;&Auml;&szlig;&yuml;"), "\u{a0}Äßÿ");
        assert_eq!(unescaped("&#233;&#x4e2d;&amp;lt;"), "é中&lt;");
        assert_eq!(unescaped("AT&T; &#0; &&"), "AT&T; &#0; &&");
    }
}
