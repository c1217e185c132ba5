using System.Text;

namespace GeoCape.Readers.Tables;

/// <summary>
/// Joins a letter and its separate accent, as macOS stores them, so that a name matches between two files.
/// <see cref="string.Normalize()"/> does nothing in a program that runs without ICU, as this one does.
/// </summary>
internal static class Accents
{
    /// <summary>For each accent, pairs of a plain letter and the same letter with it.</summary>
    private static readonly Dictionary<char, string> Pairs = new()
    {
        ['\u0300'] = "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
        ['\u0301'] = "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźГЃКЌгѓкќ",
        ['\u0302'] = "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
        ['\u0303'] = "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
        ['\u0304'] = "AĀaāEĒeēIĪiīOŌoōUŪuū",
        ['\u0306'] = "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
        ['\u0307'] = "CĊcċEĖeėGĠgġIİZŻzż",
        ['\u0308'] = "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁІЇеёії",
        ['\u030a'] = "AÅaåUŮuů",
        ['\u030b'] = "OŐoőUŰuű",
        ['\u030c'] = "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        ['\u0327'] = "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        ['\u0328'] = "AĄaąEĘeęIĮiįUŲuų",
    };

    public static string Join(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var joined = new StringBuilder();
        foreach (var character in text)
        {
            var index = joined.Length > 0 && Pairs.TryGetValue(character, out var pairs)
                ? pairs.IndexOf(joined[^1])
                : -1;
            if (int.IsEvenInteger(index))
            {
                joined[^1] = Pairs[character][index + 1];
            }
            else
            {
                joined.Append(character);
            }
        }

        return joined.ToString();
    }
}
