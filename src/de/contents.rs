//! Where each version keeps its payloads.

use std::borrow::Cow;

use super::{Payload, v1_0, v2_0, v2_0_cs01};
use crate::{Result, xs};

pub(super) trait Contents {
    fn payloads(&self) -> Vec<Payload<'_>>;

    fn push(&mut self, payload: Payload<'_>) -> Result<()>;
}

/// Where to get a file, and the file itself.
type Sources = (Option<xs::AnyUri>, Option<xs::Base64Binary>);

impl Contents for v1_0::EdxlDistributionType {
    fn payloads(&self) -> Vec<Payload<'_>> {
        let each = self.content_object.iter().flat_map(|object| match &object.choice {
            v1_0::ContentObjectChoice::XmlContent(content) => {
                let elements = content.embedded_xml_content.iter().flat_map(|holder| &holder.any);
                elements.map(|element| Payload::Xml(Cow::Borrowed(element))).collect()
            }
            v1_0::ContentObjectChoice::NonXmlContent(it) => {
                vec![file(&it.mime_type, it.uri.as_ref(), it.content_data.as_ref())]
            }
        });
        each.collect()
    }

    fn push(&mut self, payload: Payload<'_>) -> Result<()> {
        self.content_object.push(v1_0::ContentObjectType::new(match payload {
            Payload::Xml(element) => v1_0::ContentObjectChoice::XmlContent(v1_0::XmlContentType {
                key_xml_content: Vec::new(),
                embedded_xml_content: vec![v1_0::AnyXmlType::new(vec![element.into_owned()])],
            }),
            Payload::File { mime_type, uri, data } => {
                let (uri, content_data) = sources(uri, data)?;
                let file = v1_0::NonXmlContentType::new(mime_type);
                v1_0::ContentObjectChoice::NonXmlContent(v1_0::NonXmlContentType {
                    uri,
                    content_data,
                    ..file
                })
            }
        }));
        Ok(())
    }
}

/// The editions of DE 2.0 differ only in how they hold a file.
macro_rules! second_version {
    ($($edition:ident)*) => {$(
        impl Contents for $edition::DeDistributionType {
            fn payloads(&self) -> Vec<Payload<'_>> {
                let objects = self.content.iter().flat_map(|content| &content.content_object);
                let each = objects.map(|object| match &object.choice {
                    $edition::DeContentObjectChoice::ContentXml(it) => Payload::Xml(Cow::Borrowed(&it.embedded_xml_content.any)),
                    $edition::DeContentObjectChoice::OtherContent(it) => it.payload(),
                });
                each.collect()
            }

            fn push(&mut self, payload: Payload<'_>) -> Result<()> {
                let object = $edition::DeContentObjectType::new(match payload {
                    Payload::Xml(element) => {
                        let holder = $edition::AnyXmlType::new(element.into_owned());
                        $edition::DeContentObjectChoice::ContentXml($edition::ContentXmlType::new(holder).into())
                    }
                    Payload::File { mime_type, uri, data } => {
                        $edition::DeContentObjectChoice::OtherContent(File::of(mime_type, sources(uri, data)?)?)
                    }
                });
                self.content.get_or_insert_with(|| $edition::DeContentType::new(Vec::new())).content_object.push(object);
                Ok(())
            }
        }
    )*};
}

second_version!(v2_0 v2_0_cs01);

trait File: Sized {
    fn of(mime_type: &str, sources: Sources) -> Result<Self>;

    fn payload(&self) -> Payload<'_>;
}

impl File for v2_0::OtherContentType {
    fn of(mime_type: &str, sources: Sources) -> Result<Self> {
        let choice = match sources {
            (Some(uri), content_data) => {
                v2_0::OtherContentChoice::UriGroup(v2_0::OtherContentChoiceUriGroup {
                    uri,
                    content_data,
                })
            }
            (None, data) => v2_0::OtherContentChoice::ContentData(
                data.unwrap_or_else(|| xs::Base64Binary::new([])),
            ),
        };
        Ok(Self::new(mime_type.parse()?, choice))
    }

    fn payload(&self) -> Payload<'_> {
        match &self.choice {
            v2_0::OtherContentChoice::UriGroup(it) => {
                file(&self.mime_type, Some(&it.uri), it.content_data.as_ref())
            }
            v2_0::OtherContentChoice::ContentData(data) => file(&self.mime_type, None, Some(data)),
        }
    }
}

impl File for v2_0_cs01::OtherContentType {
    fn of(mime_type: &str, (uri, content_data): Sources) -> Result<Self> {
        Ok(Self { uri, content_data, ..Self::new(mime_type.parse()?) })
    }

    fn payload(&self) -> Payload<'_> {
        file(&self.mime_type, self.uri.as_ref(), self.content_data.as_ref())
    }
}

fn file<'a>(
    mime_type: &'a str,
    uri: Option<&'a xs::AnyUri>,
    data: Option<&'a xs::Base64Binary>,
) -> Payload<'a> {
    Payload::File {
        mime_type: mime_type.trim_ascii(),
        uri: uri.map(|uri| uri.as_str()),
        data: data.map(xs::Base64Binary::as_bytes),
    }
}

fn sources(uri: Option<&str>, data: Option<&[u8]>) -> Result<Sources> {
    Ok((uri.map(str::parse).transpose()?, data.map(xs::Base64Binary::new)))
}
